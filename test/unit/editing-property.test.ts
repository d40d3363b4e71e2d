import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import fc from 'fast-check';
import { PagedSnapshot } from '../../src/core/bytes/paged-snapshot';
import { memoryHome } from '../../src/node/editing/home';
import { describeFile } from '../../src/node/file-snapshot';
import { withSteadySnapshot } from '../../src/node/snapshot-description';
import { readAll, readAsJob, realHome, useEditingFolder } from './editing-rig';

/** A number below `n`, from a stream that `seed` fixes. */
function randomOf(seed) {
  const numbers = fc.sample(fc.noBias(fc.nat()), { seed, numRuns: 100_003 });
  let drawn = 0;
  // Each lap takes the numbers in another order.
  return (n) => numbers[(drawn * (1 + Math.floor(++drawn / numbers.length))) % numbers.length] % n;
}

/** A random edit of `old`, with its result on a plain array. */
function randomEdit(random, old, donor, typingAt) {
  const bytes = (length) => Uint8Array.from({ length }, () => random(256));
  const anyContent = (was) => {
    const length = random(2) ? was.length : random(old.length > 300 ? 8 : 48);
    const transformed = (transform, byteAt) => [{ kind: 'transform', transform }, was.map(byteAt)];
    const kind = random(9);
    if (kind === 0) return [{ kind: 'bytes', bytes: bytes(0) }, []];
    if (kind === 1) {
      const pattern = bytes(1 + random(5));
      return [{ kind: 'pattern', pattern, length }, Array.from({ length }, (_, i) => pattern[i % pattern.length])];
    }
    if (kind === 2) {
      const width = [8, 4, 3, 2, 1].find((w) => was.length % w === 0);
      return transformed({ kind: 'swap', width }, (_, i) => was[i - (i % width) + width - 1 - (i % width)]);
    }
    if (kind === 3) {
      const key = bytes(1 + random(5));
      return transformed({ kind: 'xor', key }, (byte, i) => byte ^ key[i % key.length]);
    }
    if (kind === 4) {
      const offset = random(256);
      const table = new Uint8Array(256).map((_, i) => i * 7 + offset);
      return transformed({ kind: 'table', table }, (byte) => table[byte]);
    }
    if (kind === 5 && donor) {
      const start = random(50);
      const range = { start, end: start + length };
      return [{ kind: 'file', file: donor.file, range }, [...donor.bytes.subarray(start, range.end)]];
    }
    const fresh = bytes(length);
    return [{ kind: 'bytes', bytes: fresh }, [...fresh]];
  };

  const edit = [];
  const result = [];
  const keepsLength = random(2) === 0;
  let reached = 0;
  for (let count = typingAt === undefined ? 1 + random(3) : 1; count > 0 && reached <= old.length; count--) {
    const start = Math.min(
      old.length,
      typingAt ?? reached + (edit.length > 0 ? 1 : 0) + random(old.length - reached + 1),
    );
    const end = Math.min(old.length, start + random(typingAt === undefined ? 40 : 2));
    if (edit.length > 0 && start === reached) break;
    const [content, put] = anyContent(old.slice(start, end));
    if (keepsLength && put.length !== end - start) continue;
    edit.splice(random(edit.length + 1), 0, { range: { start, end }, content });
    result.push(...old.slice(reached, start), ...put);
    reached = end;
  }
  return { edit, result: [...result, ...old.slice(reached)] };
}

/** Saves like the real thing, but unsynced; between the writes of a patch, others may read. */
function unsyncedHome(path) {
  let seconds = 0;
  return {
    ...realHome(path),
    async write({ content, ranges }) {
      const bytes = await withSteadySnapshot(content, readAll);
      if (ranges) {
        const file = await fs.promises.open(path, 'r+');
        for (const { start, end } of ranges) await file.write(bytes, start, end - start, start);
        await file.close();
      } else {
        fs.writeFileSync(`${path}.new`, bytes);
        fs.renameSync(`${path}.new`, path);
      }
      fs.utimesSync(path, ++seconds, seconds);
      return { base: await describeFile(path) };
    },
  };
}

describe('an edit session against a plain array', () => {
  const rig = useEditingFolder();

  async function run({ seed, steps, home, onDisk, options = {}, donor = undefined }) {
    const random = randomOf(seed);
    let failing = false;
    let meanwhile;
    const watched = {
      ...home,
      async write(request) {
        meanwhile();
        if (failing) throw new Error('The disk is unplugged.');
        return home.write(request);
      },
    };
    let session = await rig.open(undefined, options, watched);
    // The editor's undo stack: `states[i]` is the document after `entries[i - 1]`.
    let states = [{ bytes: [...onDisk()] }];
    let entries = [];
    let at = 0;
    let saved = states[0];
    let cursor = 0;
    const counts = { edit: 0, joined: 0, undo: 0, redo: 0, save: 0, failed: 0, revert: 0, restore: 0 };

    const step = () => {
      const choice = random(10);
      if (choice < 2 && at > 0) {
        entries[--at].undo();
        counts.undo++;
      } else if (choice < 5 && at < entries.length) {
        entries[at++].redo();
        counts.redo++;
      } else if (choice === 5 && at > 0) {
        for (let more = 1 + random(6); more > 0 && at > 0; more--, counts.undo++) entries[--at].undo();
      } else {
        const isTyping = random(3) === 0;
        const { edit, result } = randomEdit(random, states[at].bytes, donor, isTyping ? cursor : undefined);
        const { change, entry } = session.apply(edit, { joinKey: isTyping ? 'typing' : undefined });
        if (change.length === 0) return step();
        cursor = change[0].range.start + change[0].length;
        if (entry) {
          entries.splice(at, Infinity, entry);
          states.splice(++at, Infinity, { bytes: result });
        } else {
          assert.notEqual(states[at], saved, 'typing joined a saved entry');
          states[at].bytes = result;
          counts.joined++;
        }
        counts.edit++;
      }
    };

    const save = async () => {
      failing = random(8) === 0;
      let written = saved;
      const reads = [];
      // The session has chosen what to write before it calls its home, and nothing is edited until then.
      meanwhile = () => {
        written = states[at];
        for (let more = random(4); more > 0; more--) step();
        const [{ snapshot }, { bytes }] = [session, states[at]];
        const readOften = async () => {
          for (let i = 0; i < 3; i++) assert.deepEqual([...(await readAll(snapshot))], bytes);
        };
        reads.push(readOften());
      };
      if (failing && session.dirty) {
        await assert.rejects(session.save(), /unplugged/);
        counts.failed++;
      } else {
        await session.save();
        saved = written;
        counts.save++;
      }
      await Promise.all(reads);
      if (saved) assert.deepEqual([...onDisk()], saved.bytes);
    };

    const restore = async () => {
      await session.backup(rig.path('backups/one'));
      await session.dispose();
      session = await rig.open(undefined, { ...options, backup: rig.path('backups/one') }, watched);
      fs.rmSync(rig.path('backups/one'));
      [states, entries, at, saved] = [[states[at]], [], 0, undefined];
      counts.restore++;
    };

    const revert = async () => {
      await session.revert();
      at = states.indexOf(saved);
      if (at < 0) [states, at] = [[(saved = { bytes: [...onDisk()] })], 0];
      states.length = at + 1;
      entries.length = at;
      counts.revert++;
    };

    for (let i = 0; i < steps; i++) {
      const choice = random(400);
      if (choice < 20) await save();
      else if (choice < 23) await restore();
      else if (choice < 25) await revert();
      else step();

      const expected = Buffer.from(states[at].bytes);
      const { snapshot } = session;
      const same = (bytes, start = 0, end = expected.length) =>
        assert.ok(expected.subarray(start, end).equals(bytes), `seed ${seed}, step ${i}`);
      assert.equal(session.dirty, states[at] !== saved, `dirty at seed ${seed}, step ${i}`);
      same(await readAll(snapshot));
      const paging = { pageSize: 1 + random(7), maxPages: 4 };
      const paged = new PagedSnapshot(
        snapshot.size,
        (range) => snapshot.read(range),
        paging,
        () => {},
      );
      const start = random(expected.length + 1);
      const end = Math.min(expected.length, start + random(12));
      same(await paged.read({ start, end }), start, end);
      if (i % 10 === 0) same(await readAsJob(session));
      if (!session.dirty) assert.deepEqual(session.changedRanges({ start: 0, end: session.size }), []);
    }
    await session.dispose();
    assert.deepEqual(fs.existsSync(rig.path('storage')) ? fs.readdirSync(rig.path('storage')) : [], []);
    for (const [name, count] of Object.entries(counts)) assert.ok(count > 0, `no ${name} was tried`);
  }

  const start = () => Uint8Array.from({ length: 200 }, (_, i) => i);

  async function onFile(homeOf, settings) {
    rig.change(start());
    const bytes = start().reverse();
    rig.change(bytes, 'donor.bin');
    const donor = { bytes, file: await describeFile(rig.path('donor.bin')) };
    await run({ home: homeOf(rig.path()), onDisk: () => fs.readFileSync(rig.path()), donor, ...settings });
  }

  it('agrees over 50,000 steps in memory', async () => {
    let bytes: Uint8Array = start();
    const home = memoryHome(
      'memory',
      async () => bytes,
      async (written) => void (bytes = written),
    );
    await run({ seed: 1, steps: 50_000, home, onDisk: () => bytes });
  });

  it('agrees on a file too large to keep, with every copy in storage', () =>
    onFile(unsyncedHome, { seed: 2, steps: 800, options: { keptBaseLimit: 0, memoryLimit: 0 } }));

  it('agrees on a file that is kept', () =>
    onFile(unsyncedHome, { seed: 3, steps: 800, options: { memoryLimit: 100 } }));

  it('agrees with real journals and rewrites', () =>
    onFile(realHome, { seed: 4, steps: 800, options: { keptBaseLimit: 0 } }));
});
