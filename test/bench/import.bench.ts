import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { numpyPython } from '../../scripts/setup/system-packages.mjs';
import { formatCount } from '../../src/core/wording';
import { compareProcesses, scaled, type Benchmark } from './measure';

const MAKE = `import sys, numpy as np
values = np.random.default_rng(1).integers(-2**31, 2**31, int(sys.argv[3]), dtype='<i4')
values.tofile(sys.argv[2])
with open(sys.argv[1], 'w') as text:
    for part in np.array_split(values, 100): text.write(''.join(f'{v}\\n' for v in part.tolist()))`;
const PEER = `import os, sys, numpy as np
with open(sys.argv[2], 'wb') as out:
    np.loadtxt(sys.argv[1], dtype='<i4').tofile(out)
    out.flush()
    os.fsync(out.fileno())`;

export default (async (scratch) => {
  const [text, expected, output] = ['ints.txt', 'ints.bin', 'imported.bin'].map((name) => join(scratch, name));
  const count = scaled(15_000_000, 1000);
  execFileSync(numpyPython(), ['-c', MAKE, text, expected, String(count)]);
  const { ours, numpy } = await compareProcesses(
    {
      ours: [process.execPath, 'dist/cli.js', 'import', text, '--type', 'i32', '--endian', 'little', '-o', output],
      numpy: [numpyPython(), '-c', PEER, text, output],
    },
    {
      before() {
        rmSync(output, { force: true });
        execFileSync('sync');
      },
      after: () => execFileSync('cmp', [expected, output]),
    },
  );
  const peer = { name: 'numpy.loadtxt, tofile', value: numpy.seconds };
  return [
    {
      name: `Import of ${formatCount(count)} ints from text`,
      unit: 's',
      value: ours.seconds,
      peer,
      target: { ratio: 0.8 },
    },
    { name: 'Import, peak memory', unit: 'MB', value: ours.megabytes, target: { value: 150 } },
  ];
}) satisfies Benchmark;
