import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/setup/commands.mjs';
import { ensureTools } from '../../scripts/setup/system-packages.mjs';
import { replaceWith } from '../../src/core/bytes/edit';
import { EditSession } from '../../src/node/editing/edit-session';
import { fileHome } from '../../src/node/editing/home';
import { describeFile, FileSnapshot } from '../../src/node/file-snapshot';
import { built } from '../unit/built';
import { clearOutput, DD, ddCommand, MiB, writeInput } from './export-input';
import { compareProcesses, interleave, measureProcess, median, scaled, type Benchmark, type Figure } from './measure';

const byteAt = async (path: string, start: number) =>
  (await new FileSnapshot(await describeFile(path)).read({ start, end: start + 1 }))[0];

/** The large file is sparse beyond its first mebibyte. The first round writes the patched page, and is left out. */
async function patching(scratch: string): Promise<Figure> {
  const contender = async (name: string, size: number) => {
    const path = join(scratch, name);
    writeInput(path, MiB);
    fs.truncateSync(path, size);
    const home = fileHome(path, () => Promise.reject(new Error('A one-byte patch must not need a worker.')));
    const session = await EditSession.open(home, { storage: scratch, onChange() {} });
    const start = size - 1000;
    return async () => {
      const byte = (await byteAt(path, start)) ^ 1;
      session.apply([replaceWith({ start, end: start + 1 }, Uint8Array.of(byte))]);
      const began = performance.now();
      await session.save();
      const elapsed = performance.now() - began;
      assert.equal(await byteAt(path, start), byte);
      return elapsed;
    };
  };
  const contenders = {
    small: await contender('small', MiB),
    large: await contender('large', scaled(10240 * MiB, MiB)),
  };
  const { small, large } = await interleave(contenders, 101);
  const peer = { name: '1 MiB', value: median(small.slice(1)) };
  return { name: 'Save one byte of 10 GiB', unit: 'ms', value: median(large.slice(1)), peer, target: { ratio: 1.2 } };
}

async function inserting(scratch: string): Promise<Figure[]> {
  const [input, lesser, output, report] = ['input', 'lesser', 'output', 'report'].map((name) => join(scratch, name));
  let size = scaled(2048 * MiB, MiB);
  writeInput(input, size);
  writeInput(lesser, scaled(128 * MiB, MiB));
  const script = built('test/bench/save-after-insert.ts');
  const save = (path: string) => [process.execPath, script, path, join(ROOT, 'dist/worker.js'), report];
  const last = await byteAt(input, size - 1);
  const saves: number[] = [];
  const { ours, dd } = await compareProcesses(
    { ours: save(input), dd: ddCommand(input, output) },
    {
      rounds: 3,
      before: () => clearOutput(output),
      async after(name) {
        if (name !== 'ours') return;
        saves.push(Number(fs.readFileSync(report, 'utf8')));
        size++;
        assert.deepEqual([fs.statSync(input).size, await byteAt(input, size - 1)], [size, last]);
      },
    },
  );
  return [
    {
      name: 'Save 2 GiB after an insert',
      unit: 's',
      value: median(saves),
      peer: { name: DD, value: dd.seconds },
      target: { ratio: 1.25 },
    },
    { name: 'The whole process: start, open, save, free the old file', unit: 's', value: ours.seconds },
    {
      name: 'Its peak memory',
      unit: 'MB',
      value: ours.megabytes,
      peer: { name: '128 MiB', value: measureProcess(save(lesser)).megabytes },
      target: { excess: 16 },
    },
  ];
}

export default (async (scratch) => {
  ensureTools(['time']);
  process.env.BINLENS_JOURNALS = join(scratch, 'journals');
  return [await patching(scratch), ...(await inserting(scratch))];
}) satisfies Benchmark;
