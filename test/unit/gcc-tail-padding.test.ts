import assert from 'node:assert/strict';
import { readHeader } from '../../src/core/cpp/read-header';
import { diskFiles } from '../../src/node/header-files';

/** The offset of `n` in a class derived from a base of 16 bytes, 9 of them data, and its warning. */
function memberAfter(extra: string) {
  const path = '/derived.hpp';
  const source = `struct E {}; struct Base { double d; char c; ${extra} }; struct Mid : Base {}; struct D : Mid { int n; };`;
  const entry = readHeader({ path, abi: 'x86_64-linux' }, diskFiles({ [path]: source })).types.find(
    (t) => t.name === 'D',
  );
  assert.ok(entry && 'type' in entry && entry.type.kind === 'record');
  const [{ offset, warning }] = entry.type.fields;
  return { offset, warning };
}

describe('tail padding that GCC reuses and clang does not', () => {
  for (const extra of ['Base() = default;', '[[no_unique_address]] E e;']) {
    it(`warns after a base with ${extra}`, () => {
      assert.match(memberAfter(extra).warning ?? '', /at offset 16, as by clang\. GCC may put it at 12/);
    });
  }

  it('is silent where they agree', () => {
    assert.deepEqual(memberAfter(''), { offset: 16, warning: undefined });
    assert.deepEqual(memberAfter('Base();'), { offset: 12, warning: undefined });
  });
});
