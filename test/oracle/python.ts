import { execFileSync } from 'node:child_process';
import { numpyPython } from '../../scripts/setup/system-packages.mjs';

/** Runs a Python script that has `np`, `sys` and `json`, and returns what it prints. */
export function python(script, input = '', args = []) {
  const source = `import sys, json\nimport numpy as np\n${script}`;
  return execFileSync(numpyPython(), ['-c', source, ...args], { input, encoding: 'utf8', maxBuffer: 1 << 28 });
}
