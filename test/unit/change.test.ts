import assert from 'node:assert/strict';
import fc from 'fast-check';
import { mapOffset, mapRange, mapSelection } from '../../src/core/bytes/change';
import { concat, replace, treeOf, visitAll } from '../../src/core/bytes/piece-tree';

const span = (start, end, length) => ({ range: { start, end }, length });

describe('a change', () => {
  it('moves an offset with its byte', () => {
    const change = [span(2, 2, 3), span(4, 6, 0), span(7, 9, 2)];
    assert.deepEqual(
      [0, 1, 2, 3, 4, 5, 6, 7, 8, 9].map((offset) => mapOffset(change, offset)),
      [0, 1, 5, 6, 7, 7, 7, 8, 9, 10],
    );
  });

  it('leaves insertions at the edges of a range outside it', () => {
    const change = [span(2, 2, 1), span(3, 3, 1), span(4, 4, 1)];
    assert.deepEqual(mapRange(change, { start: 2, end: 4 }), { start: 3, end: 6 });
  });

  it('keeps the direction of a selection, and drops deleted ranges', () => {
    const selection = { anchor: 8, cursor: 5, others: [{ start: 1, end: 2 }] };
    assert.deepEqual(mapSelection([span(0, 3, 0)], selection), { anchor: 5, cursor: 2, others: [] });
  });
});

describe('the piece tree', () => {
  const heightOf = (tree) => {
    if (!tree) return 0;
    const [left, right] = [heightOf(tree.left), heightOf(tree.right)];
    assert.ok(Math.abs(left - right) <= 1, 'out of balance');
    return Math.max(left, right) + 1;
  };
  const fresh = (length) => treeOf({ kind: 'pattern', bytes: new Uint8Array(1) }, length);

  it('stays balanced', () => {
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), fc.nat(12)), { minLength: 300, maxLength: 300 });
    const property = fc.property(edits, (list) => {
      let tree = fresh(5000);
      for (const [place, removed, added] of list) {
        const start = place % (tree.size - removed);
        heightOf((tree = replace(tree, { start, end: start + removed }, fresh(added))));
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it('makes one piece of pieces that continue one another', () => {
    const source = { kind: 'pattern' as const, bytes: new Uint8Array(1) };
    const lengths = [];
    visitAll(concat(treeOf(source, 3), treeOf(source, 4, 3)), (_source, _start, length) => lengths.push(length));
    assert.deepEqual(lengths, [7]);
  });
});
