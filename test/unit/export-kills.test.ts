import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { scalarType } from '../../src/core/types/scalars';
import { describeFile } from '../../src/node/file-snapshot';
import { WorkerPool } from '../../src/node/worker-pool';
import { built } from './built';

describe('an export that is stopped', () => {
  const OLD = 'old bytes';
  const ENDLESS = 'export in --type u8[64] --select [0] -o out';
  let script, cwd, children;
  const at = (name) => join(cwd, name);
  const argv = (line) => [script, ...line.split(' ')];
  const run = (line) => spawnSync(process.execPath, argv(line), { cwd, encoding: 'utf8' });
  const state = () => [fs.readFileSync(at('out'), 'latin1'), fs.readdirSync(cwd).sort()];
  const hasWritten = (name) => name !== 'in' && fs.statSync(at(name)).size > 1e5;
  /** Returns, once some output is on the disk, the function that stops the export. */
  const start = async (line) => {
    const child = spawn(process.execPath, argv(line), { cwd });
    children.push(child);
    const exit = once(child, 'exit');
    while (!fs.readdirSync(cwd).some(hasWritten) && child.exitCode === null) await sleep(5);
    return async (signal) => {
      child.kill(signal);
      assert.deepEqual(await exit, [null, signal]);
    };
  };

  before(() => (script = built('src/cli/main.ts')));
  beforeEach(() => {
    [cwd, children] = [scratchFolder('kills'), []];
    fs.writeFileSync(at('in'), 'new');
    fs.truncateSync(at('in'), 2 ** 40);
    fs.writeFileSync(at('out'), OLD);
  });
  afterEach(() => children.forEach((child) => child.kill('SIGKILL')));

  it('keeps the old target after SIGKILL, and its temporary file lasts only until the next export', async () => {
    const stop = await start(ENDLESS);
    assert.equal(run('export in --type u8 --count 1 -o other').status, 0);
    await stop('SIGKILL');
    assert.match(state().join(), /^old bytes,\.binlens-[^,]*\.tmp,in,other,out$/);
    assert.equal(run('export in --type u8 --count 1 -o other').status, 0);
    assert.deepEqual(state(), [OLD, ['in', 'other', 'out']]);
  });

  it('keeps a second append out, and is cut back after SIGINT', async () => {
    const stop = await start(`${ENDLESS} --append`);
    assert.match(run('export in --type u8 --count 1 --append -o out').stderr, /another append to it is under way/);
    await stop('SIGINT');
    assert.deepEqual(state(), [OLD, ['in', 'out']]);
  });

  it('keeps the old bytes when an append is killed, and appends nothing after unfinished ones', async () => {
    await (
      await start(`${ENDLESS} --append`)
    )('SIGKILL');
    assert.ok(state()[0].startsWith(`${OLD}n`));
    const again = 'export in --type u8 --count 3 --append -o out';
    assert.match(run(again).stderr, /an earlier append to it was killed.* Cut it back to 9 bytes/);
    fs.truncateSync(at('out'), 9);
    assert.equal(run(again).status, 0);
    assert.deepEqual(state(), [`${OLD}new`, ['in', 'out']]);
  });

  it('is cut back when an append runs out of room', () => {
    const limited = ['-c', 'ulimit -f 100; exec "$@"', 'sh', process.execPath, ...argv(`${ENDLESS} --append`)];
    assert.match(spawnSync('sh', limited, { cwd, encoding: 'utf8' }).stderr, /write out: it would be larger/);
    assert.deepEqual(state(), [OLD, ['in', 'out']]);
  });

  it("is cut back when an append is cancelled in the editor's worker", async () => {
    const pool = new WorkerPool(built('src/node/worker.ts'));
    const what = { type: scalarType('u8'), placement: { start: 0, order: 'little' } };
    const request = { source: await describeFile(at('in')), what, target: at('out'), append: true };
    const controller = new AbortController();
    const onProgress = () => hasWritten('out') && controller.abort();
    await assert.rejects(pool.run('export', request, { signal: controller.signal, onProgress }), { name: 'Cancelled' });
    await pool.dispose();
    assert.deepEqual(state(), [OLD, ['in', 'out']]);
  });

  it('appends nothing when there is no room even to note the old length', () => {
    fs.writeFileSync(at('in'), 'new');
    const limited = [
      '-c',
      'ulimit -f 0; exec "$@"',
      'sh',
      process.execPath,
      ...argv('export in --type u8 --append -o out'),
    ];
    assert.equal(spawnSync('sh', limited, { cwd }).status, 2);
    assert.deepEqual(state(), [OLD, ['in', 'out']]);
  });
});
