import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { Cancelled } from '../../src/core/errors';
import { exportJob } from '../../src/node/export-job';
import { describeFile } from '../../src/node/file-snapshot';
import { openSnapshot } from '../../src/node/snapshot-description';
import { headerOf } from './read-values';

describe('files', () => {
  let folder, descriptors;
  const at = (name) => join(folder, name);
  const text = (name) => fs.readFileSync(at(name), 'utf8');
  const names = () => fs.readdirSync(folder).sort();
  const openFiles = () => fs.readdirSync('/dev/fd').length;
  const exportTo = async (name, context = {}, options = {}) => {
    const source = await describeFile(at('in'));
    const request = { source, what: { ranges: [{ start: 1, end: source.size }] }, target: at(name), ...options };
    return exportJob(request, { checkCancelled() {}, progress() {}, willCreate() {}, willCommit() {}, ...context });
  };

  beforeEach(() => {
    folder = scratchFolder('files');
    fs.writeFileSync(at('in'), '-new');
    fs.writeFileSync(at('out'), 'old bytes');
    descriptors = openFiles();
  });
  afterEach(() => assert.ok(openFiles() <= descriptors, 'a file was left open'));

  it('reads the end of a sparse 1 TiB file', async () => {
    fs.truncateSync(at('in'), 2 ** 40);
    fs.appendFileSync(at('in'), 'AB');
    const snapshot = openSnapshot(await describeFile(at('in')));
    const reads = [0, 2 ** 40].map((start) => snapshot.read({ start, end: start + 2 }));
    assert.equal(Buffer.concat(await Promise.all(reads)).toString(), '-nAB');
  });

  it('says why a path cannot be read', async () => {
    execFileSync('mkfifo', [at('pipe')]);
    await assert.rejects(describeFile(at('gone')), { name: 'InputError', message: /gone: there is no such file/ });
    await assert.rejects(describeFile(folder), /it is a directory/);
    await assert.rejects(describeFile(at('pipe')), /it is a pipe/);
  });

  it('lets a viewer read a changed file, and never makes up bytes', async () => {
    const snapshot = openSnapshot(await describeFile(at('in')));
    fs.writeFileSync(at('in'), 'AB');
    assert.deepEqual([...(await snapshot.read({ start: 0, end: 2 }))], [65, 66]);
    await assert.rejects(snapshot.read({ start: 0, end: 4 }), /became shorter/);
    fs.rmSync(at('in'));
    await assert.rejects(snapshot.read({ start: 0, end: 1 }), /no such file/);
  });

  it('replaces a file, keeps its mode, and leaves NAME.tmp alone', async () => {
    fs.chmodSync(at('out'), 0o775);
    fs.writeFileSync(at('out.tmp'), 'other');
    await exportTo('out');
    assert.deepEqual([text('out'), text('out.tmp'), fs.statSync(at('out')).mode & 0o777], ['new', 'other', 0o775]);
    assert.deepEqual(names(), ['in', 'out', 'out.tmp']);
  });

  it('gives a new file the usual mode, under the longest name', async () => {
    await exportTo('n'.repeat(255));
    assert.equal(fs.statSync(at('n'.repeat(255))).mode, fs.statSync(at('in')).mode);
  });

  for (const destination of ['out', 'not-yet']) {
    it(`writes through links to ${destination}`, async () => {
      fs.symlinkSync(destination, at('inner'));
      fs.symlinkSync(at('inner'), at('link'));
      await exportTo('link');
      assert.deepEqual([text(destination), fs.readlinkSync(at('inner'))], ['new', destination]);
      assert.ok(fs.lstatSync(at('link')).isSymbolicLink());
    });
  }

  it('writes over its own source', async () => {
    await exportTo('in');
    assert.equal(text('in'), 'new');
  });

  it('appends 1, 2 and 3 in three exports, each after its own prefix', async () => {
    for (const value of [1, 2, 3]) {
      fs.writeFileSync(at('in'), Buffer.of(0, value, 0, 0, 0));
      await exportTo('ints', {}, { append: true });
      const what = {
        type: headerOf('struct S { cstring s; };').resolve('S'),
        placement: { start: 1, order: 'little' },
      };
      await exportTo('counted', {}, { append: true, what, prefix: { scalar: 'u8', counts: 'elements' } });
    }
    assert.equal(fs.readFileSync(at('ints'), 'hex'), '010000000200000003000000');
    assert.equal(fs.readFileSync(at('counted'), 'hex'), '030100000003020000000303000000');
    assert.deepEqual(names(), ['counted', 'in', 'ints', 'out']);
  });

  it('patches the prefix of a long append in its place', async () => {
    fs.writeFileSync(at('in'), Buffer.alloc(3e6, `${'x'.repeat(999)}\0`));
    const what = { type: headerOf('struct S { cstring s; };').resolve('S'), placement: { start: 0, order: 'little' } };
    await exportTo('out', {}, { append: true, what, prefix: { scalar: 'u16', counts: 'elements' } });
    assert.ok(fs.readFileSync(at('out')).equals(Buffer.from(`old bytes\xB8\x0B${text('in')}`, 'latin1')));
  });

  it('appends through a link, and to its own source', async () => {
    fs.symlinkSync('out', at('link'));
    await exportTo('link', {}, { append: true });
    await exportTo('in', {}, { append: true });
    assert.deepEqual([text('out'), text('in'), names()], ['old bytesnew', '-newnew', ['in', 'link', 'out']]);
  });

  it('neither overwrites nor cuts off what another program appends meanwhile', async () => {
    const context = { willCreate: () => fs.appendFileSync(at('out'), '!') };
    await assert.rejects(exportTo('out', context, { append: true }), /another program changed its length/);
    assert.deepEqual([text('out'), names()], ['old bytes!', ['in', 'out']]);
  });

  it('writes into a pipe', async () => {
    execFileSync('mkfifo', [at('pipe')]);
    const [received] = await Promise.all([readFile(at('pipe'), 'utf8'), exportTo('pipe')]);
    assert.deepEqual([received, fs.statSync(at('pipe')).isFIFO()], ['new', true]);
  });

  it('says why a path cannot be written', async () => {
    fs.chmodSync(at('out'), 0o444);
    fs.symlinkSync('loop', at('loop'));
    await assert.rejects(exportTo('out'), /out: the file is read-only/);
    await assert.rejects(exportTo('out', {}, { append: true }), /out: the file is read-only/);
    await assert.rejects(exportTo('.'), /it is a directory/);
    await assert.rejects(exportTo('new/'), /it is a directory/);
    await assert.rejects(exportTo('none/out'), /its folder does not exist/);
    await assert.rejects(exportTo('loop'), /form a loop/);
    assert.deepEqual([text('out'), names()], ['old bytes', ['in', 'loop', 'out']]);
  });

  const cancel = () => {
    throw new Cancelled();
  };
  const midway = (act) => ({ progress: (done, total) => done > 0 && done < total && act() });
  for (const [fault, context, message] of [
    ['a cancel midway', midway(cancel), /Cancelled/],
    ['a cancel at the last moment', { willCommit: cancel }, /Cancelled/],
    ['a source that shrinks', midway(() => fs.truncateSync(at('in'), 10)), /became shorter/],
    ['a source that is rewritten', midway(() => fs.writeFileSync(at('in'), 'X', { flag: 'r+' })), /changed while/],
    ['a source that is replaced', { willCreate: () => fs.writeFileSync(at('in'), 'X') }, /changed while/],
  ]) {
    for (const append of [false, true]) {
      it(`keeps the old target after ${fault}${append ? ', when appending' : ''}`, async () => {
        fs.truncateSync(at('in'), 5e6);
        fs.utimesSync(at('in'), 1, 1);
        await assert.rejects(exportTo('out', context, { append }), message);
        assert.deepEqual([text('out'), names()], ['old bytes', ['in', 'out']]);
      });
    }
  }
});
