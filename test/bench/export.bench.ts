import { execFileSync } from 'node:child_process';
import { statSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { numpyPython } from '../../scripts/setup/system-packages.mjs';
import { clearOutput, DD, ddCommand, MiB, writeInput } from './export-input';
import { compareProcesses, measureProcess, scaled, type Benchmark } from './measure';

const NUMPY_FIELD = `
import os, sys, numpy as np
with open(sys.argv[2], 'wb') as out:
    np.memmap(sys.argv[1], dtype='<f4', mode='r')[1::4].tofile(out)
    out.flush()
    os.fsync(out.fileno())
`;
/** Compares a sample of the words, which is spread over the whole file. */
const NUMPY_CHECK = `
import sys, numpy as np
source, output = np.memmap(sys.argv[1], dtype='<u4', mode='r'), sys.argv[2]
wanted, order = (source[1::4], '<u4') if sys.argv[3] == 'field' else (source, '>u4' if sys.argv[3] == 'swapped' else '<u4')
assert (np.memmap(output, dtype=order, mode='r')[::10007] == wanted[::10007]).all()
`;

export default (async (scratch) => {
  const [input, output, header] = ['input.bin', 'output.bin', 'point.h'].map((name) => join(scratch, name));
  const size = scaled(4096 * MiB, MiB);
  writeInput(input, size);
  writeFileSync(header, 'struct Point { float x, y, z; int id; };\n');

  const binlens = (options: string[]) => [process.execPath, 'dist/cli.js', 'export', input, ...options, '-o', output];
  const swap = binlens(['--type', 'u32', '--endian', 'little', '--to-endian', 'big']);
  const checked = new Set<string>();
  const { dd, raw, swapped, field, numpy } = await compareProcesses(
    {
      dd: ddCommand(input, output),
      raw: binlens(['--type', 'u8']),
      swapped: swap,
      field: binlens(['--header', header, '--type', 'Point', '--select', 'y']),
      numpy: [numpyPython(), '-c', NUMPY_FIELD, input, output],
    },
    {
      before: () => clearOutput(output),
      after(name) {
        const wanted = name === 'field' || name === 'numpy' ? size / 4 : size;
        if (statSync(output).size !== wanted) throw new Error(`${name} wrote a file of the wrong size.`);
        if (name === 'dd' || name === 'numpy' || checked.has(name)) return;
        execFileSync(numpyPython(), ['-c', NUMPY_CHECK, input, output, name]);
        checked.add(name);
      },
    },
  );

  // Memory does not depend on the values, so the larger input ends in a hole.
  const [small, large] = [1024, 10240].map((mebibytes) => {
    const length = scaled(mebibytes * MiB, MiB);
    clearOutput(output);
    truncateSync(input, length);
    return { name: `${length / MiB} MiB`, value: measureProcess(swap).megabytes };
  });

  const peer = { name: DD, value: dd.seconds };
  const of = `${size / MiB} MiB`;
  const memory = { unit: 'MB', target: { value: 150 } };
  return [
    { name: `Raw export of ${of}`, unit: 's', value: raw.seconds, peer, target: { ratio: 1.15 } },
    { name: `Byte-swapped u32 export of ${of}`, unit: 's', value: swapped.seconds, peer, target: { ratio: 1.25 } },
    {
      name: `One float of each 16-byte struct of ${of}`,
      unit: 's',
      value: field.seconds,
      peer: { name: 'numpy memmap, tofile, fsync', value: numpy.seconds },
      target: { ratio: 0.7 },
    },
    { name: 'Raw export, peak memory', value: raw.megabytes, ...memory },
    { name: 'One float of each struct, peak memory', value: field.megabytes, ...memory },
    { name: `Byte-swapped export of ${small.name}, peak memory`, value: small.value, ...memory },
    { name: `Byte-swapped export of ${large.name}, peak memory`, value: large.value, ...memory },
    {
      name: `Peak memory, ${large.name} over ${small.name}`,
      unit: 'MB',
      value: large.value,
      peer: small,
      target: { ratio: 1.1 },
    },
  ];
}) satisfies Benchmark;
