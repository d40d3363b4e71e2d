import assert from 'node:assert/strict';
import { ABIS } from '../../src/core/types/abi';
import { layOutRecord } from '../../src/core/types/layout/lay-out-record';
import { LayoutTooComplex, type MemberPlan, type RecordLayout } from '../../src/core/types/layout/record-plan';

const classWith = (bases: RecordLayout[], members: MemberPlan[] = []) =>
  layOutRecord(
    { union: false, language: 'c++', packed: false, explicitAlign: 0, bases, members },
    ABIS['x86_64-linux'],
  );

const PLAIN = { align: 1, naturalAlign: 1, requiredAlign: 0, explicitAlign: 0, packed: false, named: true };

describe('empty classes', () => {
  it('moves an array of a billion off a base of the same class, without visiting each', () => {
    const record = classWith([]);
    const { size, places } = classWith([record], [{ ...PLAIN, size: 1e9, record, elements: 1e9 }]);
    assert.deepEqual([size, places[0].offset], [1e9 + 1, 1]);
  });

  it('gives each of 5,000 empty members a byte', () => {
    const member = { ...PLAIN, size: 1, record: classWith([]) };
    assert.equal(classWith([], Array(5000).fill(member)).size, 5000);
  });

  it('gives up on a hierarchy that doubles at every level', () => {
    assert.throws(() => {
      let top = classWith([]);
      for (let level = 0; level < 60; level++) top = classWith([classWith([top]), classWith([top])]);
    }, LayoutTooComplex);
  });
});
