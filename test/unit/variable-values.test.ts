import assert from 'node:assert/strict';
import { MemorySnapshot } from '../../src/core/bytes/snapshot';
import { indexElements } from '../../src/core/jobs/decoding/index-elements';
import { describeRemainder } from '../../src/core/jobs/export-report';
import { spansIn } from '../../src/core/values/spans';
import { SparseIndex } from '../../src/core/values/sparse-index';
import { stopText } from '../../src/core/values/stop';
import { childCount, elementsOf, locate } from '../../src/core/values/value-tree';
import { walk } from '../../src/core/values/walk';
import { bytesOf, childrenOf, decoded, QUIET, START, typeOf } from './decoded';
import { exportInMemory } from './memory-sink';

const read = (source, hex, placement) => decoded(typeOf(source), bytesOf(hex), placement);
const names = (node) => childrenOf(node).map(({ name }) => name);

async function exported(source, hex, select, options = {}, placement = START) {
  const result = await exportInMemory(bytesOf(hex), { what: { type: typeOf(source), placement, select }, ...options });
  return { ...result, hex: Buffer.from(result.output).toString('hex') };
}

describe('layouts that depend on the data', () => {
  for (const [source, hex, values] of [
    [
      'struct S { varint a; svarint b; pstring<varint> c; };',
      'e58e26 c0bb78 026869',
      { a: '624485', b: '-123456', c: '"hi"' },
    ],
    ['struct S { be<u16> n; u8 v[n]; le<u16> z; };', '0002 0708 0100', { n: '2', v: '[7, 8]', z: '1' }],
    ['struct S { u8 v; [[binlens::when(v >= 2)]] u8 a; u8 b; };', '01 09', { b: '9' }],
    ['struct S { [[binlens::until(v == 0)]] u16 v[]; u8 z; };', '0500 0000 09', { v: '[5, 0]', z: '9' }],
    ['struct S { u8 n; [[binlens::size(n)]] cstring s; u8 z; };', '04 6100ffff 09', { s: '"a"', z: '9' }],
    ['struct S { u8 p; [[binlens::at(p)]] u16 far; u8 z; };', '03 09 ff 0201', { far: '258', z: '9' }],
    ['struct S { u8 a : 3, n : 5; u8 v[n]; };', '15 0708', { a: '5', n: '2', v: '[7, 8]' }],
    ['struct S { bcd<1> n; u8 v[n - 10]; };', '12 0708', { v: '[7, 8]' }],
    ['struct H { cstring s; u8 n[2]; }; struct S { H h; u8 v[h.n[1]]; };', '6100 0501 07', { v: '[7]' }],
    ['struct S { char id[2]; [[binlens::when(id == "ab")]] u8 x; u8 z; };', '6162 07 09', { x: '7', z: '9' }],
    ['struct S { u8 n; u32 v[] __attribute__((counted_by(n))); };', '01ffffff 07000000', { v: '[7]' }],
  ]) {
    it(`reads ${source}`, () => {
      const { root, text } = read(source, hex);
      assert.deepEqual([root.stop, childCount(root)], [undefined, 1]);
      assert.deepEqual(Object.fromEntries(Object.keys(values).map((name) => [name, text(`[0].${name}`)])), values);
    });
  }

  const ROWS = 'struct Row { u8 k; u8 v[w + k]; }; struct S { u8 w, n; Row rows[n]; };';

  it('gives a worker an inner array with the values of the enclosing struct', async () => {
    const bytes = bytesOf('01 02 00aa 01bbcc');
    const elements = structuredClone(elementsOf(decoded(typeOf(ROWS), bytes).node('[0].rows')));
    const { output } = await exportInMemory(bytes, { what: { ...elements, select: ['v'] } });
    assert.deepEqual(output, [0xaa, 0xbb, 0xcc]);
  });

  it('finds and marks a member that lies elsewhere', () => {
    const { root } = read('struct S { u8 p; [[binlens::at(p)]] u16 far; u8 z; };', '03 09 ff 0201');
    assert.deepEqual(
      [1, 2, 4].map((offset) => locate(root, offset)?.node.path),
      ['[0].z', undefined, '[0].far'],
    );
    assert.deepEqual(
      spansIn(root, { start: 0, end: 5 }).map(({ start, end }) => [start, end]),
      [
        [0, 1],
        [1, 2],
        [3, 5],
      ],
    );
  });

  it('shows the first rows of a long file, and the rest with an index of bounded size', async () => {
    const [type, bytes] = [typeOf('', 'cstring'), Buffer.alloc(400_000, 'abc\0')];
    const early = decoded(type, bytes, START, { reach: 1000 });
    assert.deepEqual([early.root.pending, childCount(early.root), early.text('[3]')], [true, 252, '"abc"']);
    const limits = { spacing: 16, capacity: 64 };
    const { known } = await indexElements(new MemorySnapshot(bytes), { type, placement: START, limits }, QUIET);
    assert.ok(known[0].marks.length / 2 > 16 && known[0].marks.length / 2 <= 64);
    const late = decoded(type, bytes, START, { index: new SparseIndex(known), reach: 1000 });
    assert.deepEqual([childCount(late.root), late.node('[99999]').range.start], [100_000, 399_996]);
  });

  it('leaves a long string to the index', async () => {
    const [type, bytes] = [typeOf('struct S { cstring s; u8 z; };'), Buffer.from(`${'a'.repeat(600_000)}\0\x09`)];
    const early = decoded(type, bytes, START, { reach: 1000 });
    assert.equal(early.node('[0].s').pending, true);
    const index = new SparseIndex((await early.index()).known);
    assert.equal(decoded(type, bytes, START, { index, reach: 1000 }).text('[0].z'), '9');
  });

  it('has a pending child where a view asks for one that has gone', () => {
    const { node } = read('struct S { u8 n; u16 v[n]; };', '01 0700');
    assert.deepEqual([node('[0].v[1]').pending, node('[0].n[0]').pending, node('[5][2]').pending], [true, true, true]);
  });

  it('gives the values of varints to a job', async () => {
    const values = [];
    const elements = { type: typeOf('struct S { cstring s; svarint v; };'), placement: START };
    for await (const pieces of walk(new MemorySnapshot(bytesOf('00 7f 6100 8001')), elements, ['v'], 'values', QUIET)) {
      values.push(...pieces.map(({ value, element }) => [element, value]));
    }
    assert.deepEqual(values, [
      [0, -1n],
      [1, 128n],
    ]);
  });

  describe('stopping', () => {
    const DOUBLING = Array.from(
      { length: 40 },
      (_, i) => `struct T${i + 1} { [[binlens::at(0)]] T${i} a; [[binlens::at(0)]] T${i} b; };`,
    );
    for (const [source, hex, message] of [
      [
        'struct S { u32 n; f64 v[n]; };',
        '00286bee 00',
        '[0].v, offset 0x4: f64[4000000000] needs 32,000,000,000 bytes, and the file has 1 left',
      ],
      [
        'struct S { u32 n; cstring v[n]; };',
        '00286bee 6100',
        '[0].v[1], offset 0x6: n is 4,000,000,000, and the file ends after 1 element',
      ],
      ['struct S { i8 n; u8 v[n]; };', 'ff', '[0].v, offset 0x1: n is -1, which is negative'],
      [
        'struct S { u64 n; u8 v[n * n]; };',
        '0000000001000000',
        '[0].v, offset 0x8: n * n is 18,446,744,073,709,551,616, which is more',
      ],
      ['struct S { u8 n; u8 v[4 / n]; };', '00', '[0].v, offset 0x1: 4 / n divides by zero'],
      ['struct S { u8 n; cstring s; };', '00 6162', '[0].s, offset 0x1: the file ends after 2 bytes of the string'],
      ['struct S { varint v; u8 z; };', 'ff'.repeat(11), '[0].v, offset 0x0: the varint is longer than 10 bytes'],
      [
        'struct S { char m[2] [[binlens::expect("OK")]]; cstring s; };',
        '4e4f 00',
        '[0].m, offset 0x0: expected "OK", found "NO"',
      ],
      [
        'struct S { u8 a; u8 m [[binlens::expect(7)]]; u8 z; };',
        '000700 000800 000700',
        '[1].m, offset 0x4: expected 7, found 8',
      ],
      ['struct S { u8 p; [[binlens::at(p)]] u8 x; };', '09', '[0].x, offset 0x9: it lies past the end of the file'],
      ['struct S { u8 p; [[binlens::at(p)]] S next; };', '01 00', '[0].next.next, offset 0x0: this is a loop'],
      ['struct S { u8 more; [[binlens::when(more)]] S next; };', '01'.repeat(5000), 'nested more than 200 deep'],
      [
        'struct E { u8 v[n]; }; struct S { u8 n; E all[]; };',
        '00 00',
        '[0].all[0], offset 0x1: the element takes no bytes',
      ],
      [
        'struct E { u8 v[w]; }; struct S { u32 n; u8 w; E all[n]; };',
        '00286bee 00',
        '4,000,000,000 elements take no bytes',
      ],
      [
        `struct T0 { varint v; }; ${DOUBLING.join(' ')} struct S { u8 a; T40 t; };`,
        '00',
        'lead to the same bytes over and over',
      ],
    ]) {
      it(`says ${message}`, async () => {
        assert.ok(
          stopText((await read(source, hex).index()).stop).includes(message),
          stopText((await read(source, hex).index()).stop),
        );
        await assert.rejects(exported(source, hex), (error) => error.message.includes(message));
      });
    }

    it('shows the elements that fit of a count that does not', () => {
      const { root, node, text } = read('struct S { u32 n; u16 v[n]; u8 z; };', '00286bee 0100 0200 03');
      assert.deepEqual([names(node('[0]')), text('[0].n'), childCount(node('[0].v'))], [['n', 'v'], '4000000000', 2]);
      assert.deepEqual([root.stop.path, node('[0].v').stop.offset], ['[0].v', 4]);
    });

    it('shows fixed structs up to the member that is not as expected', () => {
      const { root, node } = read('struct S { u8 a; u8 m [[binlens::expect(7)]]; u8 z; };', '000700 000800 000700');
      assert.deepEqual([childCount(root), names(node('[0]')), names(node('[1]'))], [2, ['a', 'm', 'z'], ['a', 'm']]);
      assert.deepEqual([node('[1].a').stop, node('[1].m').stop.path], [undefined, '[1].m']);
    });

    it('shows the members after one whose offset is wrong', () => {
      const { node, text } = read('struct S { u8 p; [[binlens::at(p)]] S next; u8 z; };', '00 09');
      assert.match(node('[0].next').stop.reason, /loop/);
      assert.deepEqual([childCount(node('[0].next')), text('[0].z')], [0, '9']);
    });
  });

  describe('export', () => {
    const ITEMS = 'struct I { u16 id; cstring s; }; struct S { u8 n; I items[n]; };';
    for (const [source, hex, select, toEndian, expected] of [
      [ITEMS, '02 0100 6100 0200 00', ['items[:].id'], undefined, '01000200'],
      [ITEMS, '02 0100 6100 0200 00', ['items[1]', 'n'], undefined, '02000002'],
      [ITEMS, '02 0100 6100 0200 00', [], 'big', '0200016100000200'],
      ['struct S { pstring<u16> s; varint v; };', '0100 61 8001', [], 'big', '0001618001'],
      ['struct S { u16 a : 4, n : 12; u8 v[n]; };', '1500 07', [], 'big', '500107'],
      ['struct S { u16 a : 4, n : 12; u8 v[n]; };', '1500 07', ['n', 'a'], undefined, '01000500'],
      [
        'struct S { u8 c; u16 n; u32 v[] __attribute__((counted_by(n))); };',
        '09ee0100 07000000',
        [],
        'big',
        '09ee000100000007',
      ],
      ['struct S { u8 n; [[binlens::size(n)]] u16 x; u16 z; };', '03 0100ee 0200', [], 'big', '030001ee0002'],
      ['struct S { be<u16> a; u16 b; };', '0001 0200', [], 'big', '00010002'],
      ['struct S { be<u16> a; u16 b; };', '0001 0200', [], 'little', '01000200'],
      ['struct S { be<u16> a; u16 b; };', '0001 0200', ['a'], undefined, '0001'],
    ]) {
      it(`writes ${select.join() || 'all'} of ${source} ${toEndian ?? ''}`, async () =>
        assert.equal((await exported(source, hex, select, { toEndian })).hex, expected));
    }

    it('reports a last element that is cut short, and refuses it if it was counted', async () => {
      const result = await exported(ITEMS, '00 01 0100 61');
      assert.equal(result.hex, '00');
      assert.match(describeRemainder(result), /^4 bytes left over \(\[1\]\.items\[0\]\.s at 0x4: the file ends/);
      await assert.rejects(exported(ITEMS, '00 01 0100 61', [], {}, { ...START, count: 2 }), /stopped at \[1\]/);
    });

    it('refuses paths that the type or the data do not have', async () => {
      await assert.rejects(exported(ITEMS, '00', ['item']), /S has no member "item". It has n, items/);
      await assert.rejects(
        exported(ITEMS, '01 010000', ['items[1]']),
        /\[0\]\.items, offset 0x1: it has only 1 element/,
      );
    });
  });
});
