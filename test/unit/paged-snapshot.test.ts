import fc from 'fast-check';
import assert from 'node:assert/strict';
import { PagedSnapshot } from '../../src/core/bytes/paged-snapshot';

const data = Uint8Array.from({ length: 100 }, (_, i) => i + 1);

function paged(load = async ({ start, end }) => data.slice(start, end)) {
  const loads = [];
  const errors = [];
  const counted = (range) => (loads.push(range.start), load(range));
  const snapshot = new PagedSnapshot(
    100,
    counted,
    { pageSize: 7, maxPages: 3 },
    (error) => error && errors.push(error),
  );
  return { snapshot, loads, errors };
}

describe('a paged snapshot', () => {
  it('reads what a plain array holds', async () => {
    const { snapshot } = paged();
    const property = fc.asyncProperty(fc.nat(100), fc.nat(100), async (a, b) => {
      const [start, end] = [Math.min(a, b), Math.max(a, b)];
      assert.deepEqual(await snapshot.read({ start, end }), data.slice(start, end));
    });
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('gives nothing, and not zeros, until the bytes are there', async () => {
    const { snapshot, loads } = paged();
    const range = { start: 5, end: 9 };
    assert.equal(snapshot.peek(range), undefined);
    await snapshot.read(range);
    assert.deepEqual(snapshot.peek(range), Uint8Array.of(6, 7, 8, 9));
    assert.deepEqual(loads, [0, 7]);
  });

  it('forgets the page that was used longest ago', async () => {
    const { snapshot, loads } = paged();
    for (const start of [0, 7, 14, 0, 21, 0, 7]) await snapshot.read({ start, end: start + 1 });
    assert.deepEqual(loads, [0, 7, 14, 21, 7]);
  });

  it('reports a short page once and does not ask again', async () => {
    const { snapshot, loads, errors } = paged(async () => new Uint8Array(2));
    await assert.rejects(snapshot.read({ start: 0, end: 1 }), /became shorter/);
    assert.equal(snapshot.peek({ start: 0, end: 1 }), undefined);
    assert.deepEqual([loads.length, errors.length], [1, 1]);
  });
});
