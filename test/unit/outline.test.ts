import fc from 'fast-check';
import assert from 'node:assert/strict';
import { close, open, Outline } from '../../src/core/values/outline';

describe('an outline', () => {
  it('numbers rows as a walk of the whole tree does', () => {
    const step = fc.tuple(fc.boolean(), fc.array(fc.nat(3), { minLength: 1, maxLength: 4 }));
    const childCount = (address) => (address.length + address.reduce((a, b) => a + b, 3)) % 5;
    const property = fc.property(fc.array(step), (steps) => {
      let opened = {};
      let keys = new Set();
      for (const [opens, address] of steps) {
        opened = (opens ? open : close)(opened, address);
        if (opens) address.forEach((_, i) => keys.add(address.slice(0, i + 1).join()));
        else keys = new Set([...keys].filter((key) => !key.startsWith(address.join())));
      }
      const walk = (parent) =>
        Array.from({ length: childCount(parent) }, (_, i) => [...parent, i]).flatMap((address) => [
          address,
          ...(keys.has(address.join()) ? walk(address) : []),
        ]);
      const rows = walk([]);
      const outline = new Outline(opened, childCount);
      assert.equal(outline.rowCount, rows.length);
      rows.forEach((address, row) =>
        assert.deepEqual([outline.addressOf(row), outline.rowOf(address)], [address, row]),
      );
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('reaches row a trillion', () => {
    const outline = new Outline(open({}, [0, 5e11]), (address) => [1, 1e12, 3][address.length]);
    assert.deepEqual(outline.addressOf(1e12 + 3), [0, 1e12 - 1]);
    assert.equal(outline.rowOf([0, 5e11, 2]), 5e11 + 4);
  });
});
