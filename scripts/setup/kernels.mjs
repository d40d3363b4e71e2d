import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { ROOT, SetupError } from './commands.mjs';

const SOURCES = 'src/core/kernels/assembly';
const OUTPUT = join(ROOT, 'src/core/kernels/compiled.js');
// With no runtime and no static data, the whole memory is the caller's.
const FLAGS = ['-O3', '--runtime', 'stub', '--noAssert', '--enable', 'simd', '--use', 'abort='];

/** Compiles each AssemblyScript file to a module of its own, unless sources, flags and compiler are as last time. */
export async function ensureKernels() {
  const files = readdirSync(join(ROOT, SOURCES))
    .filter((name) => name.endsWith('.ts'))
    .sort()
    .map((name) => `${SOURCES}/${name}`);
  const hash = createHash('sha256');
  for (const file of [...files, 'scripts/setup/kernels.mjs', 'node_modules/assemblyscript/package.json']) {
    hash.update(file).update(readFileSync(join(ROOT, file)));
  }
  const heading = `// Written by the build from ${SOURCES} (${hash.digest('hex')}).\n`;
  if (existsSync(OUTPUT) && readFileSync(OUTPUT, 'utf8').startsWith(heading)) return;

  const rows = [];
  for (const file of files) rows.push(`  '${basename(file, '.ts')}': new Uint8Array([${await compile(file)}]),\n`);
  // Another build may be reading the file.
  const unfinished = `${OUTPUT}.${process.pid}`;
  writeFileSync(unfinished, `${heading}export const COMPILED = {\n${rows.join('')}};\n`);
  renameSync(unfinished, OUTPUT);
}

async function compile(file) {
  const { main } = await import('assemblyscript/asc');
  let binary;
  const { error, stderr } = await main([file, '--baseDir', ROOT, '--outFile', 'kernel.wasm', ...FLAGS], {
    writeFile: (_name, bytes) => void (binary = bytes),
  });
  if (error) throw new SetupError(`${stderr}${file} did not compile.`);
  return binary;
}
