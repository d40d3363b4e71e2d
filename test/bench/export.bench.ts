import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compareProcesses, scaled, type Benchmark } from './measure';

const MiB = 2 ** 20;

export default (async (scratch) => {
  const [input, output] = ['input.bin', 'output.bin'].map((name) => join(scratch, name));
  const size = scaled(4096 * MiB, MiB);
  const block = randomBytes(MiB);
  const fd = openSync(input, 'w');
  for (let at = 0; at < size; at += MiB) {
    block.writeDoubleLE(at);
    writeFileSync(fd, block);
  }
  fsyncSync(fd);
  closeSync(fd);

  const binlens = (...options: string[]) => [
    process.execPath,
    'dist/cli.js',
    'export',
    input,
    ...options,
    '-o',
    output,
  ];
  const { dd, raw, swapped } = await compareProcesses(
    {
      dd: ['dd', `if=${input}`, `of=${output}`, 'bs=1M', 'conv=fsync'],
      raw: binlens('--type', 'u8'),
      swapped: binlens('--type', 'u32', '--endian', 'little', '--to-endian', 'big'),
    },
    {
      before() {
        rmSync(output, { force: true });
        execFileSync('sync');
      },
      after(name) {
        if (statSync(output).size !== size) throw new Error(`${name} wrote a file of the wrong size.`);
        if (name === 'raw') execFileSync('cmp', [input, output]);
      },
    },
  );
  const peer = { name: 'dd bs=1M conv=fsync', value: dd.seconds };
  const of = `${size / MiB} MiB`;
  return [
    { name: `Raw export of ${of}`, unit: 's', value: raw.seconds, peer, target: { ratio: 1.15 } },
    { name: 'Raw export, peak memory', unit: 'MB', value: raw.megabytes, target: { value: 150 } },
    { name: `Byte-swapped u32 export of ${of}`, unit: 's', value: swapped.seconds, peer, target: { ratio: 1.25 } },
    { name: 'Byte-swapped export, peak memory', unit: 'MB', value: swapped.megabytes, target: { value: 150 } },
  ];
}) satisfies Benchmark;
