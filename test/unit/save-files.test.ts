import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { NOTHING, replaceWith } from '../../src/core/bytes/edit';
import { Cancelled } from '../../src/core/errors';
import { EditSession } from '../../src/node/editing/edit-session';
import { fileHome } from '../../src/node/editing/home';
import { patchFile } from '../../src/node/editing/saving/patch-file';
import { recoverFile } from '../../src/node/editing/saving/recovery';
import { rewriteFile } from '../../src/node/editing/saving/rewrite-file';
import { describeFile } from '../../src/node/file-snapshot';
import { runJob } from '../../src/node/jobs';
import { WorkerPool } from '../../src/node/worker-pool';
import { built } from './built';
import { withFaults } from './faulty-disk';
import { CONTEXT, journals, memory, noise, OLD, oldFile, restoringJournalFolder, SCENES, sideOf } from './save-scenes';

describe('saving a file', () => {
  const [PATCH, REWRITE] = [SCENES['a patch'], SCENES['a rewrite']];
  let file, path;
  const beside = (name) => join(dirname(path), name);
  const names = () => fs.readdirSync(dirname(path)).sort();
  restoringJournalFolder();
  beforeEach(async () => ({ path } = file = await oldFile()));

  for (const [name, scene] of Object.entries({ patch: PATCH, rewrite: REWRITE })) {
    it(`${name}: keeps a link, the mode and a NAME.tmp, and gives the new identity`, async () => {
      fs.chmodSync(path, 0o755);
      fs.writeFileSync(beside('a.bin.tmp'), 'mine');
      fs.symlinkSync('a.bin', beside('link'));
      const result = await scene.save(await describeFile(beside('link')));
      assert.deepEqual(result, { kind: 'saved', file: await describeFile(beside('link')) });
      assert.notEqual(result.file.identity, file.identity);
      assert.equal(sideOf(path, scene), 'new');
      assert.equal(fs.readlinkSync(beside('link')), 'a.bin');
      assert.equal(fs.statSync(path).mode & 0o777, 0o755);
      assert.equal(fs.readFileSync(beside('a.bin.tmp'), 'utf8'), 'mine');
      assert.deepEqual([names(), journals()], [['a.bin', 'a.bin.tmp', 'link'], []]);
    });

    it(`${name}: does not recreate a file that has gone`, async () => {
      fs.rmSync(path);
      assert.deepEqual([await scene.save(file), names()], [{ kind: 'missing' }, []]);
    });

    it(`${name}: refuses a read-only file`, async () => {
      fs.chmodSync(path, 0o444);
      await assert.rejects(scene.save(file), /read-only|permission denied/);
      assert.equal(sideOf(path, scene), 'old');
    });

    it(`${name}: keeps a change from outside, made before the save or as late as its first sync`, async () => {
      const { result } = await withFaults(
        (_, call) => void (call === 'sync' && fs.writeFileSync(path, 'theirs')),
        () => scene.save(file),
      );
      assert.deepEqual([result, await scene.save(file)], [{ kind: 'changed' }, { kind: 'changed' }]);
      assert.deepEqual([fs.readFileSync(path, 'utf8'), names(), journals()], ['theirs', ['a.bin'], []]);
    });
  }

  it('patches every name of a hard link', async () => {
    fs.linkSync(path, beside('twin'));
    await PATCH.save(file);
    assert.equal(sideOf(beside('twin'), PATCH), 'new');
  });

  for (const [links, sides] of Object.entries({ keep: ['new', 'new'], split: ['new', 'old'] })) {
    it(`asks about hard links before a rewrite, and can ${links} them`, async () => {
      fs.linkSync(path, beside('twin'));
      assert.deepEqual(await REWRITE.save(file), { kind: 'linked', links: 2 });
      assert.equal(sideOf(path, REWRITE), 'old');
      await rewriteFile({ source: memory(REWRITE.bytes), target: path, links }, CONTEXT);
      assert.deepEqual([sideOf(path, REWRITE), sideOf(beside('twin'), REWRITE)], sides);
    });
  }

  const FIVE_MB = noise('five', 5e6);
  const remove = (start, end) => ({ range: { start, end }, content: NOTHING });
  const insert = replaceWith({ start: 0, end: 0 }, Buffer.from('x'));
  const MOVES = {
    'the first 100,000 bytes of 5 MB deleted': [[remove(0, 1e5)], [FIVE_MB.subarray(1e5)]],
    'a byte inserted': [[insert], [Buffer.from('x'), FIVE_MB]],
    'every byte moved at the same length': [
      [insert, remove(5e6 - 1, 5e6)],
      [Buffer.from('x'), FIVE_MB.subarray(0, -1)],
    ],
  };
  for (const [name, [edit, parts]] of Object.entries(MOVES)) {
    it(`saves bytes that it reads from the same file, by rename and in place: ${name}`, async () => {
      for (const isLinked of [false, true]) {
        fs.writeFileSync(path, FIVE_MB);
        if (isLinked) fs.linkSync(path, beside('twin'));
        const home = fileHome(path, (job, request) => runJob(job, request, CONTEXT));
        const session = await EditSession.open(home, { storage: beside('..'), onChange() {} });
        session.apply(edit);
        await session.save({ links: 'keep' });
        await session.dispose();
        assert.ok(fs.readFileSync(isLinked ? beside('twin') : path).equals(Buffer.concat(parts)));
      }
    });
  }

  it('saves as another file, as the same file and as an empty one, in a worker', async () => {
    const pool = new WorkerPool(built('src/node/worker.ts'));
    try {
      for (const target of [beside('copy'), path]) {
        assert.equal((await pool.run('rewrite', { source: file, target })).file.size, OLD.length);
        assert.ok(fs.readFileSync(target).equals(OLD));
      }
      await pool.run('rewrite', { source: memory(new Uint8Array()), target: path });
      assert.equal(fs.statSync(path).size, 0);
    } finally {
      await pool.dispose();
    }
  });

  it('leaves the file and no trace when either kind is cancelled', async () => {
    const large = beside('large');
    fs.writeFileSync(large, 'x');
    fs.truncateSync(large, 2 ** 36);
    const source = await describeFile(large);
    const pool = new WorkerPool(built('src/node/worker.ts'));
    const requests = { rewrite: { source, target: path }, patch: { file, ranges: [], content: source } };
    for (const [job, request] of Object.entries(requests)) {
      const stop = new AbortController();
      await assert.rejects(pool.run(job, request, { signal: stop.signal, onProgress: () => stop.abort() }), Cancelled);
    }
    await pool.dispose();
    assert.deepEqual([await describeFile(path), names(), journals()], [file, ['a.bin', 'large'], []]);
  });

  it('patches one byte far into 80 GB', async () => {
    const [size, at] = [80e9, 70e9];
    fs.writeFileSync(beside('edited'), OLD);
    for (const name of [path, beside('edited')]) fs.truncateSync(name, size);
    const dd = (...args) => spawnSync('dd', ['bs=1', 'conv=notrunc', ...args], { input: 'X' }).stdout;
    dd(`of=${beside('edited')}`, `seek=${at}`);
    const content = await describeFile(beside('edited'));
    await patchFile({ file: await describeFile(path), ranges: [{ start: at, end: at + 1 }], content });
    assert.equal(String(dd(`if=${path}`, `skip=${at - 1}`, 'count=3')), '\0X\0');
  });

  it('patches a file in a folder that may not be written', () => {
    const asUser = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
    const modes = { '..': 0o755, '../journals': 0o777, 'a.bin': 0o666, '.': 0o555 };
    for (const [name, mode] of Object.entries(modes)) fs.chmodSync(beside(name), mode);
    const { stderr } = spawnSync(process.execPath, [built('test/unit/save-victim.ts'), 'a patch', path], asUser);
    fs.chmodSync(beside('.'), 0o755);
    assert.equal(sideOf(path, PATCH), 'new', String(stderr));
  });

  it('says where it could not put the journal, and leaves the file', async () => {
    process.env.BINLENS_JOURNALS = join(path, 'below-a-file');
    await assert.rejects(PATCH.save(file), /Cannot write the journal of this save in .*below-a-file/);
    assert.deepEqual(await describeFile(path), file);
  });

  describe('a journal made from the documented format', () => {
    const sha256 = (...parts) => createHash('sha256').update(Buffer.concat(parts)).digest();
    const u32s = (...values) => Buffer.from(Uint32Array.from(values).buffer);
    const leave = (version) => {
      fs.writeFileSync(path, 'aBcdefghijklmnop');
      const { ino, dev } = fs.statSync(path, { bigint: true });
      const header = JSON.stringify({ path, identity: 'before', inode: String(ino), sizes: { old: 16, new: 16 } });
      const parts = ['BINLENSJ', u32s(version, Buffer.byteLength(header)), header, u32s(1, 0, 2, 2), 'bcBC'];
      const body = [...parts.map((part) => Buffer.from(part)), sha256(Buffer.from('a\0\0defghijklmnop'))];
      const name = `${ino}-${dev}-${sha256(Buffer.from(path)).toString('hex').slice(0, 16)}-0-0-0-0.journal`;
      fs.writeFileSync(join(process.env.BINLENS_JOURNALS, name), Buffer.concat([...body, sha256(...body)]));
    };

    it('is applied at version 1', async () => {
      leave(1);
      assert.equal((await recoverFile(path)).before, 'before');
      assert.equal(fs.readFileSync(path, 'utf8'), 'aBCdefghijklmnop');
    });

    it('waits for a later release at version 2', async () => {
      leave(2);
      await assert.rejects(recoverFile(path), /version 2, which needs a later Binlens/);
      assert.deepEqual([fs.readFileSync(path, 'utf8'), journals().length], ['aBcdefghijklmnop', 1]);
    });
  });
});
