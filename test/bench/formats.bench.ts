import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { numpyPython } from '../../scripts/setup/system-packages.mjs';
import { compareProcesses, scaled, type Benchmark } from './measure';

const python = (script: string, ...args: string[]) => [
  numpyPython(),
  '-c',
  `import os, sys, numpy as np\n${script}`,
  ...args,
];
const run = ([program, ...args]: string[]) => execFileSync(program, args);

const SAVETXT = `with open(sys.argv[2], 'wb') as file:
  np.savetxt(file, np.fromfile(sys.argv[1]))
  file.flush()
  os.fsync(file.fileno())`;

export default (async (scratch) => {
  const [input, output] = ['input.bin', 'output.csv'].map((name) => join(scratch, name));
  const count = scaled(5_000_000);
  run(python(`np.random.default_rng(1).standard_normal(${count}).tofile(sys.argv[1])`, input));
  let isChecked = false;
  const { numpy, csv } = await compareProcesses(
    {
      numpy: python(SAVETXT, input, output),
      csv: [process.execPath, 'dist/cli.js', 'export', input, '--type', 'f64', '--format', 'csv', '-o', output],
    },
    {
      rounds: 3,
      before: () => rmSync(output, { force: true }),
      after(name) {
        if (name !== 'csv' || isChecked) return;
        run(
          python('assert np.array_equal(np.loadtxt(sys.argv[2], skiprows=1), np.fromfile(sys.argv[1]))', input, output),
        );
        isChecked = true;
      },
    },
  );
  const peer = { name: 'numpy.savetxt', value: numpy.seconds };
  return [
    { name: `${count / 1e6} million f64 to CSV`, unit: 's', value: csv.seconds, peer, target: { ratio: 0.25 } },
    { name: 'CSV export, peak memory', unit: 'MB', value: csv.megabytes, target: { value: 150 } },
  ];
}) satisfies Benchmark;
