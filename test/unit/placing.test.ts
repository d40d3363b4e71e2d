import assert from 'node:assert/strict';
import { cursorAt } from '../../src/core/bytes/selection';
import { MemorySnapshot } from '../../src/core/bytes/snapshot';
import { BYTE_TABLES, parsePairs } from '../../src/extension/editing/byte-tables';
import { editOfPaste, editOfWrites } from '../../src/extension/editing/placing';
import { TypeMemory } from '../../src/extension/editing/type-memory';

const hex = (text) => Uint8Array.from(Buffer.from(text, 'hex'));
const FILE = '1122334455';

function after(edit) {
  const bytes = [...hex(FILE)];
  for (const { range, content } of edit.toReversed())
    bytes.splice(range.start, range.end - range.start, ...content.bytes);
  return Buffer.from(bytes).toString('hex');
}

describe("a page's writes", () => {
  const write = async (...writes) =>
    after(
      await editOfWrites(
        writes.map(([at, bytes, mask]) => ({ at, bytes: hex(bytes), mask: mask && hex(mask) })),
        new MemorySnapshot(hex(FILE)),
      ),
    );

  it('keep the bits outside the mask', async () => assert.equal(await write([1, 'ffff', '0fc0']), '112ff34455'));
  it('take effect in order on one byte', async () =>
    assert.equal(await write([0, 'a0', 'f0'], [0, '03', '03']), 'a322334455'));
  it('append what passes the end', async () => assert.equal(await write([4, 'aabf', 'fff0']), '11223344aab0'));
  it('leave no gap', () => assert.rejects(write([6, 'aa']), /0x6 is past the end/));
});

describe('a paste', () => {
  const paste = (bytes, selection, inserting) => after(editOfPaste(hex(bytes), selection, 5, inserting));
  const two = { anchor: 3, cursor: 4, others: [{ start: 0, end: 1 }] };

  it('overwrites past the end', () => assert.equal(paste('aabb', cursorAt(4), false), '11223344aabb'));
  it('inserts before the cursor', () => assert.equal(paste('aa', cursorAt(1), true), '11aa22334455'));
  it('appends after the last byte', () => assert.equal(paste('aa', cursorAt(5), false), '1122334455aa'));
  it('replaces the ranges when inserting', () => assert.equal(paste('aabb', two, true), 'aabb2233'));
  it('overwrites ranges in order', () => assert.equal(paste('aabbcc', two, false), 'aa2233bbcc'));
  it('must fit the ranges', () => assert.throws(() => paste('aabb', two, false), /2 bytes, and the 2 ranges have 3/));
});

describe('a table of bytes', () => {
  it('is read from pairs', () => assert.deepEqual(parsePairs('00 = 20, 0x01=ff').slice(0, 3), hex('20ff02')));
  it('refuses half a pair', () => assert.throws(() => parsePairs('00=2'), /"00=2" is not a pair/));
  it('refuses a byte given twice', () => assert.throws(() => parsePairs('0a=01 0A=02'), /0A is given twice/));
  it('can be a built-in one', () =>
    assert.deepEqual(
      Object.values(BYTE_TABLES).map((table) => table[0x61]),
      [0x9e, 0x86, 0x16, 0x41, 0x61],
    ));
});

describe('the remembered types of a file with moved bytes', () => {
  it('are those of the disk, but for a restored backup', async () => {
    const stored = new Map();
    const views = { load: (key) => stored.get(key), save: async (key, placed) => void stored.set(key, placed) };
    const at = (start) => [{ choice: { spelling: 'u8', abi: 'avr' }, placement: { start, order: 'little' } }] as const;
    const open = (fromBackup) => new TypeMemory(views, 'file:///a', [], fromBackup);
    const memory = open(false);
    await memory.changed(at(4));
    memory.moved = true;
    await memory.changed(at(9));
    assert.deepEqual([open(false).initial, open(true).initial], [at(4), at(9)]);
    await memory.settle(at(9));
    assert.deepEqual(open(false).initial, at(9));
  });
});
