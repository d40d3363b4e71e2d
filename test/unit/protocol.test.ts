import assert from 'node:assert/strict';
import { seal, unseal } from '../../src/protocol';

describe('messages', () => {
  it('keep bigint and shared parts through JSON', () => {
    const shared = { enumerators: [{ name: 'MAX', value: 2n ** 64n - 1n }] };
    const { applied } = unseal(JSON.parse(JSON.stringify(seal({ kind: 'types', applied: [shared, shared] }))));
    assert.deepEqual(applied, [shared, shared]);
    assert.equal(applied[0], applied[1]);
  });
});
