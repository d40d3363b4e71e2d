import fc from 'fast-check';
import assert from 'node:assert/strict';
import { MemorySnapshot } from '../../src/core/bytes/snapshot';
import { Reader } from '../../src/core/values/reader';
import { spansIn } from '../../src/core/values/spans';
import { SparseIndex } from '../../src/core/values/sparse-index';
import { locate, rootOf } from '../../src/core/values/value-tree';
import { Walk } from '../../src/core/values/walk';
import { childrenOf, QUIET, START, typeOf } from './decoded';

/** Each kind of member: its declaration, and how to read it eagerly. `n` is the struct's first member, `w` the outermost's. */
const KINDS = [
  [(m) => `u16 ${m}`, (r, p) => r.leaf(p, 2)],
  [(m) => `cstring ${m}`, (r, p) => r.cstring(p)],
  [(m) => `pstring<u8> ${m}`, (r, p) => r.leaf(p, 1 + r.peek(), 1, 0)],
  [(m) => `u16 ${m}[n]`, (r, p, n) => r.block(2 * n).times(n, p, (q) => r.leaf(q, 2))],
  [
    (m) => `u8 ${m}[n][w + 1]`,
    (r, p, n) => r.block(n * (r.w + 1)).times(n, p, (q) => r.times(r.w + 1, q, (s) => r.leaf(s, 1))),
  ],
  [(m) => `cstring ${m}[n]`, (r, p, n) => r.times(n, p, (q) => r.cstring(q))],
  [(m) => `[[binlens::when(n & 1)]] u16 ${m}`, (r, p, n) => n & 1 && r.leaf(p, 2)],
  [
    (m) => `[[binlens::until(${m} == 0)]] u8 ${m}[]`,
    (r, p) => {
      for (let i = 0, last; last !== 0; i++) {
        last = r.peek();
        r.leaf(`${p}[${i}]`, 1);
      }
    },
  ],
  [(m, inner) => `${inner} ${m}`, (r, p, _, inner) => inner(p)],
  [(m, inner) => `${inner} ${m}[n]`, (r, p, n, inner) => r.times(n, p, inner)],
];

function headerOf(levels) {
  const structs = levels.map((kinds, depth) => {
    const inner = depth + 1 < levels.length ? `T${depth + 1}` : 'u8';
    const members = kinds.map((kind, i) => `${KINDS[kind][0](`m${i}`, inner)};`);
    return `struct T${depth} { u8 ${depth === 0 ? 'w, ' : ''}n; ${members.join(' ')} cstring end; };`;
  });
  return structs.reverse().join('\n');
}

/** Every leaf in file order, up to the place where the bytes run out. */
function readEagerly(levels, bytes) {
  const leaves = [];
  let at = 0;
  let whole = 0;
  const r = {
    block(size) {
      if (at + size > bytes.length) throw new RangeError('cut short');
      return r;
    },
    peek: () => r.block(1) && bytes[at],
    leaf(path, size, lead = 0, tail = 0) {
      r.block(size);
      leaves.push({ path, start: at, end: at + size, value: [...bytes.subarray(at + lead, at + size - tail)] });
      at += size;
    },
    cstring: (path) => r.leaf(path, bytes.includes(0, at) ? bytes.indexOf(0, at) + 1 - at : Infinity, 0, 1),
    times: (count, path, read) => Array.from({ length: count }, (_, i) => read(`${path}[${i}]`)),
  };
  const struct = (depth) => (path) => {
    if (depth === levels.length) return r.leaf(path, 1);
    if (depth === 0) {
      r.w = r.peek();
      r.leaf(`${path}.w`, 1);
    }
    const n = r.peek();
    r.leaf(`${path}.n`, 1);
    levels[depth].forEach((kind, i) => KINDS[kind][1](r, `${path}.m${i}`, n, struct(depth + 1)));
    r.cstring(`${path}.end`);
  };
  try {
    for (let i = 0; at < bytes.length; i++, whole = leaves.length) struct(0)(`[${i}]`);
    return { leaves, whole };
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    return { leaves, whole, stoppedAt: at };
  }
}

const cases = fc.record({
  levels: fc.array(fc.array(fc.nat(KINDS.length - 1), { maxLength: 4 }), { minLength: 1, maxLength: 3 }),
  bytes: fc.uint8Array({ max: 3, minLength: 1, maxLength: 200, size: 'max' }),
  blockSize: fc.constantFrom(1, 2, 4, 16),
});
const TINY = { spacing: 4, capacity: 200 };

describe('lazy decoding, against an eager twin', () => {
  it('gives the same tree when pages of a few bytes arrive late', () =>
    fc.assert(
      fc.property(cases, ({ levels, bytes, blockSize }) => {
        const type = typeOf(headerOf(levels), 'T0');
        const expected = readEagerly(levels, bytes);
        const [here, asked] = [new Set(), new Set()];
        const peek = ({ start, end }) => {
          const key = `${start}:${end}`;
          if (here.has(key)) return bytes.subarray(start, end);
          asked.add(key);
        };
        const reader = new Reader({ size: bytes.length, blockSize, peek }, START, { index: new SparseIndex([], TINY) });
        const all = (node) => [node, ...childrenOf(node).flatMap(all)];
        let nodes;
        do {
          for (const key of asked) here.add(key);
          asked.clear();
          nodes = all(rootOf(type, START, bytes.length, reader));
        } while (asked.size > 0);

        const [root] = nodes;
        assert.equal(nodes.filter(({ pending }) => pending).length, 0);
        assert.equal(root.stop !== undefined, expected.stoppedAt !== undefined);
        const leaves = nodes
          .filter(
            ({ type, range }) => /scalar|string/.test(type.kind) && range.start < (expected.stoppedAt ?? Infinity),
          )
          .map(({ path, range, text = range }) => ({
            path,
            ...range,
            value: [...bytes.subarray(text.start, text.end)],
          }));
        assert.deepEqual(leaves, expected.leaves);

        const settled = (ask) => {
          for (; ; asked.clear()) {
            const answer = ask();
            if (asked.size === 0) return answer;
            for (const key of asked) here.add(key);
          }
        };
        for (const { path, end } of leaves) assert.equal(settled(() => locate(root, end - 1)).node.path, path);
        const spans = settled(() => spansIn(root, { start: 0, end: bytes.length }));
        assert.ok(spans.every(({ start }, i) => start === (spans[i - 1]?.end ?? 0)));
        assert.equal(spans.at(-1).end, root.range.end);
      }),
      { seed: 4, numRuns: 120 },
    ));

  it('walks the same values, each once', () =>
    fc.assert(
      fc.asyncProperty(cases, async ({ levels, bytes, blockSize }) => {
        const { leaves, whole, stoppedAt } = readEagerly(levels, bytes);
        const elements = { type: typeOf(headerOf(levels), 'T0'), placement: START };
        const options = { blockSize, index: new SparseIndex([], TINY) };
        const walked = [];
        const run = async () => {
          for await (const pieces of new Walk(new MemorySnapshot(bytes), elements, [''], 'values', QUIET, options)) {
            for (const { start, count, type } of pieces)
              walked.push(...bytes.subarray(start, start + count * type.size));
          }
        };
        await (stoppedAt === undefined ? run() : assert.rejects(run, /Reading stopped/));
        assert.deepEqual(
          walked,
          leaves.slice(0, whole).flatMap(({ value }) => value),
        );
      }),
      { seed: 4, numRuns: 120 },
    ));
});
