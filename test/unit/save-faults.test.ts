import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../src/core/errors';
import { recoverFile } from '../../src/node/editing/saving/recovery';
import { describeFile } from '../../src/node/file-snapshot';
import { built } from './built';
import { withFaults } from './faulty-disk';
import { journals, noise, OLD, oldFile, restoringJournalFolder, SCENES, sideOf } from './save-scenes';

describe('a save that goes wrong', () => {
  const PATCH = SCENES['a patch'];
  let victim;
  restoringJournalFolder();
  before(() => (victim = built('test/unit/save-victim.ts')));

  const run = async (scene, fault = () => undefined) => {
    const file = await oldFile(scene);
    return { file, ...(await withFaults(fault, () => scene.save(file))) };
  };
  const kill = (name, path, step) => {
    const { signal, stderr } = spawnSync(process.execPath, [victim, name, path, String(step), 'KILL']);
    assert.equal(signal, 'SIGKILL', String(stderr));
  };
  /** The step of the last write to the file itself. */
  const lastWrite = async (scene) => (await run(scene)).steps.lastIndexOf('write');
  /** A file whose save lost the disk in the middle of a write. */
  const halfSaved = async (scene = PATCH) => {
    const from = await lastWrite(scene);
    const { file, error } = await run(scene, (step, call) => step >= from && call !== 'rename' && 'EIO');
    assert.match(error.message, /I\/O error.*may be half saved/);
    assert.equal(sideOf(file.path, scene), 'mixed');
    return file.path;
  };
  const assertSettles = async (path, scene) => {
    const recovery = await recoverFile(path);
    const side = sideOf(path, scene);
    assert.notEqual(side, 'mixed');
    if (recovery) assert.equal(recovery.kind, side);
    assert.deepEqual(journals(), []);
    return side;
  };

  it('syncs the journal and its folder before a patch, and the file before the journal goes', async () => {
    const { steps } = await run(PATCH);
    assert.match(steps.join(), /^(write,)+sync,rename,folder sync,(write,)+sync,remove$/);
  });

  it('syncs the sibling before a rename, and the folder after it', async () => {
    const { steps } = await run(SCENES['a rewrite']);
    assert.match(steps.join(), /^(write,)+mode,sync,rename,remove,folder sync$/);
  });

  for (const [name, scene] of Object.entries(SCENES)) {
    it(`${name}: one failed call leaves what the result says, at once`, async () => {
      for (const at of (await run(scene)).steps.keys()) {
        const { file, result, error } = await run(scene, (step) => step === at && 'ENOSPC');
        const side = result?.kind === 'saved' ? 'new' : 'old';
        assert.equal(sideOf(file.path, scene), side, `step ${at}`);
        assert.deepEqual(await describeFile(file.path), result?.file ?? file);
        if (side === 'old') assert.match((error ?? result).message, /the disk is full/);
        assert.deepEqual(fs.readdirSync(dirname(file.path)), ['a.bin']);
        assert.equal(await assertSettles(file.path, scene), side);
      }
    });

    it(`${name}: a disk that fails from any call on leaves one side after recovery`, async () => {
      for (const at of (await run(scene)).steps.keys()) {
        const { file, result, error } = await run(scene, (step) => step >= at && 'EIO');
        assert.ok(result ?? error instanceof InputError, error);
        const side = await assertSettles(file.path, scene);
        if (result) assert.equal(side, result.kind === 'saved' ? 'new' : 'old');
      }
    });

    it(`${name}: SIGKILL at any call leaves one side, and the next save works`, async () => {
      const sides = new Set();
      for (const at of (await run(scene)).steps.keys()) {
        const { path } = await oldFile(scene);
        kill(name, path, at);
        assert.equal(journals().length, name === 'a rewrite' ? 0 : 1);
        sides.add(await assertSettles(path, scene));
        assert.equal((await scene.save(await describeFile(path))).kind, 'saved');
        assert.equal(sideOf(path, scene), 'new');
        assert.deepEqual(fs.readdirSync(dirname(path)), ['a.bin']);
      }
      assert.deepEqual([...sides], ['old', 'new']);
    });

    if (name === 'a rewrite') continue;
    it(`${name}: a recovery that fails or is killed at any call can be run again`, async () => {
      const first = await halfSaved(scene);
      const { steps } = await withFaults(
        () => undefined,
        () => recoverFile(first),
      );
      assert.match(steps.join(), /^rename,(truncate,)?(write,)+sync,remove$/);
      for (const at of steps.keys()) {
        const path = await halfSaved(scene);
        const { error } = await withFaults(
          (step) => step === at && 'EIO',
          () => recoverFile(path),
        );
        assert.match(String(error), /could not be settled.*I\/O error/, `step ${at} of ${steps.join()}`);
        assert.equal(await assertSettles(path, scene), 'new');

        const killed = await halfSaved(scene);
        kill('recover', killed, at);
        assert.equal(await assertSettles(killed, scene), 'new');
      }
    });
  }

  it('recovers from any blend of sectors, as a power cut leaves them', async () => {
    for (const seed of 'abcde') {
      const path = await halfSaved();
      const coins = noise(seed, OLD.length);
      fs.writeFileSync(
        path,
        OLD.map((byte, at) => (coins[at >> 9] & 1 ? byte : PATCH.bytes[at])),
      );
      assert.equal(await assertSettles(path, PATCH), 'new');
    }
  });

  it('renews the time of the journal during a long patch, so that its own writes do not look like later ones', async () => {
    const { steps } = await run(PATCH);
    const age = () => Date.now() - fs.statSync(journal()).mtimeMs;
    let ageAtWrite;
    await run(PATCH, (step) => {
      if (steps[step] === 'folder sync') fs.utimesSync(journal(), 0, 0);
      if (step === steps.lastIndexOf('write')) ageAtWrite = age();
    });
    assert.ok(ageAtWrite < 3600_000, String(ageAtWrite));
  });

  it('leaves a live writer alone, refuses a second one, and takes over once the first is killed', async () => {
    const step = await lastWrite(PATCH);
    const { path } = await oldFile();
    const child = spawn(process.execPath, [victim, 'a patch', path, String(step), 'wait']);
    const exit = once(child, 'exit');
    try {
      await Promise.race([once(child.stdout, 'data'), exit]);
      assert.equal((await recoverFile(path)).kind, 'busy');
      for (const scene of [PATCH, SCENES['a rewrite']]) {
        await assert.rejects(scene.save(await describeFile(path)), /being saved by another/);
      }
      assert.equal(sideOf(path, PATCH), 'mixed');
    } finally {
      child.kill('SIGKILL');
      await exit;
    }
    assert.equal(await assertSettles(path, PATCH), 'new');
  });

  it('is not fooled by a process that has since been given the id of the writer', async () => {
    const step = await lastWrite(PATCH);
    const { path } = await oldFile();
    kill('a patch', path, step);
    const [name] = journals();
    const reused = name.split('-').with(4, String(process.pid)).join('-');
    fs.renameSync(join(process.env.BINLENS_JOURNALS, name), join(process.env.BINLENS_JOURNALS, reused));
    assert.equal(await assertSettles(path, PATCH), 'new');
  });

  it('finds the journal after the file has been renamed', async () => {
    const path = await halfSaved();
    fs.renameSync(path, `${path}.moved`);
    assert.equal(await assertSettles(`${path}.moved`, PATCH), 'new');
  });

  const flip = (path, at) => {
    const bytes = fs.readFileSync(path);
    bytes[at] ^= 1;
    fs.writeFileSync(path, bytes);
  };
  const journal = () => join(process.env.BINLENS_JOURNALS, journals()[0]);
  const SINCE = {
    'its size is different': (path) => fs.appendFileSync(path, 'x'),
    'neither old nor new': (path) => flip(path, 20),
    'other bytes of it': (path) => flip(path, 30_000),
    'written later': (path) => fs.utimesSync(path, new Date(), new Date(Date.now() + 10_000)),
    'taken its place': (path) => {
      fs.copyFileSync(path, `${path}.copy`);
      fs.renameSync(`${path}.copy`, path);
    },
    'journal is damaged': () => flip(journal(), 1000),
  };
  for (const [sign, change] of Object.entries(SINCE)) {
    it(`keeps the journal and leaves the file alone: ${sign}`, async () => {
      const path = await halfSaved();
      change(path);
      const bytes = fs.readFileSync(path);
      const { kind, message } = await recoverFile(path);
      assert.equal(kind, 'kept');
      assert.ok(message.includes(sign) && message.includes(journal()), message);
      assert.ok(fs.readFileSync(path).equals(bytes));
      assert.equal(await recoverFile(path), undefined);
    });
  }

  it('has the command line finish the save before it reads', async () => {
    const path = await halfSaved();
    const argv = [built('src/cli/main.ts'), 'export', path, '--type', 'u8', '-o', '-'];
    const { stdout, stderr } = spawnSync(process.execPath, argv);
    assert.match(String(stderr), /was interrupted. That save is now complete/);
    assert.ok(stdout.equals(PATCH.bytes));
  });
});
