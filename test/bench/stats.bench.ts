import { execFileSync } from 'node:child_process';
import { closeSync, fsyncSync, openSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { numpyPython } from '../../scripts/setup/system-packages.mjs';
import { compareProcesses, scaled, type Benchmark } from './measure';

const MiB = 2 ** 20;
const NUMPY = `import sys, numpy
values = numpy.memmap(sys.argv[1], '<f4', 'r')
print(float(values.min()), float(values.max()), float(values.sum()))`;

export default (async (scratch) => {
  const input = join(scratch, 'input.bin');
  const [small, size, large] = [1024, 4096, 10240].map((mebibytes) => scaled(mebibytes * MiB, MiB));
  const block = Float32Array.from({ length: MiB / 4 }, (_, i) => 20 + Math.sin(i / 500) + Math.random());
  const fd = openSync(input, 'w');
  for (let at = 0; at < size; at += MiB) {
    block[0] = -at / MiB;
    writeFileSync(fd, block);
  }
  fsyncSync(fd);
  closeSync(fd);

  // With these set, Node spends its start on certificates, and some machines' numpy keeps to slower routines.
  const plain = [
    'env',
    ...['NODE_EXTRA_CA_CERTS', 'OPENBLAS_CORETYPE', 'OPENBLAS_L2_SIZE'].flatMap((name) => ['-u', name]),
  ];
  const binlens = [...plain, process.execPath, 'dist/cli.js', 'stats', input, '--type', 'f32', '--json'];
  const numpy = [...plain, numpyPython(), '-c', NUMPY, input];
  const output = ([program, ...args]: string[]) => execFileSync(program, args, { encoding: 'utf8' });
  const found = JSON.parse(output(binlens));
  const [min, max, sum] = output(numpy).split(' ').map(Number);
  if (
    Math.fround(found.min) !== min ||
    Math.fround(found.max) !== max ||
    !(Math.abs((found.mean * found.count) / sum - 1) < 1e-3)
  ) {
    throw new Error(`binlens found ${JSON.stringify(found)}, and numpy ${min}, ${max} and a sum of ${sum}.`);
  }

  const times = await compareProcesses({ binlens, numpy }, { rounds: 7 });
  truncateSync(input, large);
  const memory = await compareProcesses(
    { small: [...binlens, '--count', `${small / 4}`], large: binlens },
    { rounds: 2 },
  );
  return [
    {
      name: `Statistics of ${size / MiB} MiB of f32`,
      unit: 's',
      value: times.binlens.seconds,
      peer: { name: 'numpy min, max and sum', value: times.numpy.seconds },
      target: { ratio: 0.35 },
    },
    {
      name: `Statistics of ${large / MiB} MiB, peak memory`,
      unit: 'MB',
      value: memory.large.megabytes,
      peer: { name: `of ${small / MiB} MiB`, value: memory.small.megabytes },
      target: { ratio: 1.15 },
    },
  ];
}) satisfies Benchmark;
