import { flatten, inflate } from '../../core/bytes/flat-tree';
import { concat, slice, treeOf, treeOfPieces, treeSize, visitPieces, type Tree } from '../../core/bytes/piece-tree';
import { InputError } from '../../core/errors';
import { formatCount } from '../../core/wording';
import type { SessionBase } from './session-base';

/** The edits that turned `old` into `tree`, made on `next` at the same offsets. Throws if `next` ends before the last edit. */
export function rebase(tree: Tree, old: SessionBase, next: SessionBase): Tree {
  const size = treeSize(tree);
  const end = size - Math.max(0, old.size - next.size);
  let fits = end >= 0;
  visitPieces(
    tree,
    { start: end, end: size },
    (source, start, _length, at) => (fits &&= source === old.store && old.size - start === size - at),
    old.store,
  );
  if (!fits) {
    throw new InputError(
      `The new file ends after ${formatCount(next.size)} bytes, before the last edit. Nothing was changed.`,
    );
  }
  const { flat, pool } = flatten(slice(tree, { start: 0, end }), (store) => store, old.store);
  const edited = inflate(flat, { kind: 'store', moved: treeOfPieces(pool) }, (store) =>
    store === old.store ? next.store : store,
  );
  return concat(edited, treeOf(next.store, Math.max(0, next.size - old.size), old.size));
}
