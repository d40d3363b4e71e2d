import fc from 'fast-check';
import assert from 'node:assert/strict';
import { planExport } from '../../src/core/jobs/export/export';
import { selectionPlan } from '../../src/core/jobs/export/selection-plan';
import { describeRemainder } from '../../src/core/jobs/export-report';
import { scalarType } from '../../src/core/types/scalars';
import { parsePath, resolvePath, splitPaths } from '../../src/core/values/path';
import { exportInMemory } from './memory-sink';

const [u8, u16, u32, f32] = ['u8', 'u16', 'u32', 'f32'].map(scalarType);
const arrayOf = (element, count) => ({
  kind: 'array',
  name: `${element.name}[${count}]`,
  element,
  count,
  size: element.size * count,
});
const recordOf = (size, members, more = {}) => ({
  kind: 'record',
  name: 'S',
  size,
  bases: [],
  fields: Object.entries(members).map(([name, [type, offset]]) => ({ name, type, offset })),
  ...more,
});
const ascending = (length) => Array.from({ length }, (_, i) => i % 256);
const elements = (type, select, placement) => ({
  type,
  select,
  placement: { start: 0, order: 'little', ...placement },
});
const swapped = async (type, select) =>
  (await exportInMemory(ascending(type.size), { what: elements(type, select), toEndian: 'big' })).output;

describe('export', () => {
  it('keeps all 256 byte values', async () => {
    const { output } = await exportInMemory(ascending(256), { what: { ranges: [{ start: 0, end: 256 }] } }, 64);
    assert.deepEqual(output, ascending(256));
  });

  it('writes ranges back to back', async () => {
    const ranges = [
      { start: 0, end: 21 },
      { start: 40, end: 42 },
    ];
    assert.deepEqual((await exportInMemory(ascending(50), { what: { ranges } })).output, [...ascending(21), 40, 41]);
  });

  it('reports 2 bytes left over of 10 as u32, or pads them', async () => {
    const plain = await exportInMemory(ascending(10), { what: elements(u32) });
    assert.deepEqual([plain.output, plain.elements, describeRemainder(plain)], [ascending(8), 2, '2 bytes left over']);
    const padded = await exportInMemory(ascending(10), { what: elements(u32), pad: true });
    assert.deepEqual(padded.output, [...ascending(10), 0, 0]);
    assert.equal(describeRemainder(padded), '2 bytes of padding added');
  });

  it('pads with zeros, not with what follows the range, and before converting', async () => {
    const options = { what: elements(u32, [], { start: 3, end: 9 }), pad: true, toEndian: 'big' };
    assert.deepEqual((await exportInMemory(ascending(20), options)).output, [6, 5, 4, 3, 0, 0, 8, 7]);
  });

  it('writes u16 0x1234 as big-endian', async () => {
    const { output } = await exportInMemory([0x34, 0x12], { what: elements(u16), toEndian: 'big' });
    assert.deepEqual(output, [0x12, 0x34]);
  });

  for (const [what, size, message] of [
    [elements(u32), 0, /file is empty/],
    [elements(u32), 3, /one u32 takes 4 bytes, with only 3 bytes/],
    [elements(u32, [], { count: 3 }), 10, /3 elements does not fit.*2 whole elements/],
    [elements(u32, [], { start: 11 }), 10, /0xB is past the end/],
    [elements(recordOf(0, {})), 10, /takes no bytes/],
    [{ ranges: [{ start: 4, end: 11 }] }, 10, /outside the file/],
    [{ ranges: [] }, 10, /No bytes are selected/],
  ]) {
    it(`refuses with ${message}`, () => assert.throws(() => planExport({ what }, size), message));
  }

  it('converts a union whose members agree', async () => {
    const xy = recordOf(8, { x: [f32, 0], y: [f32, 4] });
    const union = recordOf(8, { i: [u32, 0], xy: [xy, 0], v: [arrayOf(f32, 2), 0] });
    assert.deepEqual(await swapped(union), [3, 2, 1, 0, 7, 6, 5, 4]);
  });

  it('refuses a union whose members disagree, unless one is selected', async () => {
    const union = recordOf(4, { word: [u32, 0], bytes: [arrayOf(u8, 4), 0] });
    await assert.rejects(swapped(union), /S.word and S.bytes share bytes in a union/);
    assert.deepEqual(await swapped(union, ['word']), [3, 2, 1, 0]);
  });

  it('refuses to convert what it cannot see into', () =>
    assert.rejects(
      swapped(recordOf(8, { s: [{ kind: 'opaque', name: 'std::string', size: 8 }, 0] })),
      /S.s is a std::string/,
    ));

  it('plans a trillion items as small as it plans ten', () => {
    const sizeOfPlan = (count) => {
      const type = arrayOf(recordOf(8, { a: [u32, 0], b: [u16, 4] }), count);
      const plan = selectionPlan(type, ['', '[:].b'], { from: 'little', to: 'big' });
      return JSON.stringify(plan).replace(/\d+/g, '').length;
    };
    assert.equal(sizeOfPlan(1e12), sizeOfPlan(10));
  });

  it('agrees with a walk of every value, for elements smaller and larger than a block', () => {
    const scalar = fc.constantFrom('u8', 'u16', 'i24', 'f32', 'f64', 'u128').map(scalarType);
    const typeOf = (depth) => {
      if (depth === 0) return scalar;
      const array = fc.tuple(typeOf(depth - 1), fc.integer({ min: 1, max: 9 })).map((args) => arrayOf(...args));
      const record = fc.array(fc.tuple(typeOf(depth - 1), fc.nat(2)), { minLength: 1, maxLength: 4 }).map((list) => {
        let size = 0;
        const members = list.map(([type, gap], i) => [`m${i}`, [type, (size += gap + type.size) - type.size]]);
        return recordOf(size + list[0][1], Object.fromEntries(members));
      });
      return fc.oneof(array, record, typeOf(depth - 1));
    };
    /** A path that `dice` choose, and the offsets of the values that it picks. */
    const pick = (type, dice) => {
      let [path, offsets] = ['', [0]];
      for (const die of dice) {
        if (type.kind === 'record') {
          const field = type.fields[die % type.fields.length];
          [path, offsets, type] = [`${path}.${field.name}`, offsets.map((at) => at + field.offset), field.type];
        } else if (type.kind === 'array') {
          const start = die % type.count;
          const length = 1 + ((die >> 4) % (type.count - start));
          path += length === 1 ? `[${start}]` : `[${start}:${start + length}]`;
          type = type.element;
          offsets = offsets.flatMap((at) => Array.from({ length }, (_, i) => at + (start + i) * type.size));
        }
      }
      return { path, offsets, type };
    };
    const swapInPlace = (type, bytes) => {
      if (type.kind === 'scalar') bytes.subarray(0, type.size).reverse();
      for (const field of type.fields ?? []) swapInPlace(field.type, bytes.subarray(field.offset));
      for (let i = 0; i < type.count; i++) swapInPlace(type.element, bytes.subarray(i * type.element.size));
    };
    const choices = fc.record({
      type: typeOf(3),
      dice: fc.array(fc.array(fc.nat(999), { maxLength: 3 }), { minLength: 1, maxLength: 3 }),
      count: fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: 150 })),
      start: fc.nat(5),
      swap: fc.boolean(),
      block: fc.constantFrom(16, 100, 1000, 65536),
    });
    const property = fc.asyncProperty(choices, async ({ type, dice, count, start, swap, block }) => {
      count = Math.min(count, Math.ceil(40000 / type.size));
      const input = Uint8Array.from({ length: start + count * type.size }, (_, i) => Math.imul(i, 0x9e3779b1) >>> 24);
      const picks = dice.map((some) => pick(type, some));
      const expected = [];
      for (let element = start; element < input.length; element += type.size) {
        for (const { offsets, type } of picks) {
          for (const at of offsets) {
            const value = input.slice(element + at, element + at + type.size);
            if (swap) swapInPlace(type, value);
            expected.push(...value);
          }
        }
      }
      const paths = picks.map(({ path }) => path);
      const options = { what: elements(type, paths, { start }), toEndian: swap ? 'big' : 'little' };
      assert.deepEqual((await exportInMemory(input, options, block)).output, expected);
    });
    return fc.assert(property, { seed: 2, numRuns: 600 });
  });
});

describe('paths', () => {
  const base = recordOf(8, { x: [u32, 0], y: [u32, 4] });
  const bases = [{ name: 'Pair<int, char>', type: base, offset: 4 }];
  const type = recordOf(56, { x: [u32, 12], items: [arrayOf(base, 5), 16] }, { bases });

  it('splits at commas outside template arguments', () =>
    assert.deepEqual(splitPaths('a.b, Pair<int, char>::x,[1:2]'), ['a.b', 'Pair<int, char>::x', '[1:2]']));

  it('allows spaces and hex', () => assert.deepEqual(parsePath(' a [ 0x10 : ] . b '), parsePath('a[16:].b')));

  it('finds the members of a base, hidden or not', () => {
    const offsets = ['x', 'Pair<int,char>::x', 'y', 'Pair<int, char>::y'].map((p) => resolvePath(type, p).field.offset);
    assert.deepEqual(offsets, [12, 4, 8, 8]);
  });

  for (const [path, message] of Object.entries({
    z: /S has no member "z". It has Pair<int, char>::x, y, x, items/,
    'items.x': /is an array. Put \[:\]/,
    'items[5]': /only 5 elements/,
    'items[2:6]': /only 5 elements/,
    'items[2:2]': /is empty/,
    'items[-1]': /expected an index/,
    'items[]': /expected an index/,
    'items[1]x': /expected "." or "\["/,
    'x[0]': /u32 is not an array/,
    'x.y': /u32 has no members/,
    'x.': /expected a member's name/,
  })) {
    it(`explains ${path}`, () => assert.throws(() => resolvePath(type, path), message));
  }
});
