import type { Transform } from './edit';
import type { Piece, PlainSource, Source, Store } from './piece';
import { treeOfPieces, visitAll, type Tree } from './piece-tree';

/** Three numbers a piece: its source's index or `POOL`, its start, its length. */
type Rows = Float64Array;

const POOL = -1;

type FlatSource<Name> =
  | PlainSource
  | { readonly kind: 'store'; readonly name: Name }
  | { readonly kind: 'transform'; readonly transform: Transform; readonly input: Rows };

/** A tree as plain data, less its pool: the loose bytes that its pieces use, back to back. */
export interface FlatTree<Name> {
  readonly sources: readonly FlatSource<Name>[];
  readonly rows: Rows;
}

/** `nameOf` says how a store is found again; without a name, its bytes join the pool. `stopAt` is as in `visitPieces`. */
export function flatten<Name>(
  tree: Tree,
  nameOf: (store: Store) => Name | undefined,
  stopAt?: Store,
): { readonly flat: FlatTree<Name>; readonly pool: readonly Piece[]; readonly poolSize: number } {
  const sources: FlatSource<Name>[] = [];
  const indexes = new Map<Source, number>();
  const pool: Piece[] = [];
  let poolSize = 0;
  // A list and no recursion, since transforms may lie on one another to any depth.
  const inputs: { readonly tree: Tree; readonly into: { input: Rows } }[] = [];

  const add = (source: Source): number => {
    if (source.kind === 'bytes') return POOL;
    if (source.kind === 'transform') {
      const into = { ...source, input: new Float64Array(0) };
      inputs.push({ tree: source.input, into });
      return sources.push(into) - 1;
    }
    if (source.kind !== 'store') return sources.push(source) - 1;
    const name = nameOf(source);
    return name === undefined ? POOL : sources.push({ kind: 'store', name }) - 1;
  };
  const rowsOf = (part: Tree): Rows => {
    let rows = new Float64Array(6);
    let used = 0;
    const addRow = (source: Source, start: number, length: number) => {
      let index = indexes.get(source);
      if (index === undefined) indexes.set(source, (index = add(source)));
      if (index === POOL) {
        pool.push({ source, start, length });
        start = poolSize;
        poolSize += length;
      }
      const last = used - 3;
      if (last >= 0 && rows[last] === index && rows[last + 1] + rows[last + 2] === start) rows[last + 2] += length;
      else {
        if (used === rows.length) {
          const full = rows;
          (rows = new Float64Array(used * 2)).set(full);
        }
        rows[used++] = index;
        rows[used++] = start;
        rows[used++] = length;
      }
    };
    visitAll(part, addRow, stopAt);
    return rows.slice(0, used);
  };
  const rows = rowsOf(tree);
  for (const input of inputs) input.into.input = rowsOf(input.tree);
  return { flat: { sources, rows }, pool, poolSize };
}

export function inflate<Name>(flat: FlatTree<Name>, pool: Source, storeOf: (name: Name) => Store): Tree {
  const sources = flat.sources.map((source): Source => {
    if (source.kind === 'store') return storeOf(source.name);
    return source.kind === 'transform' ? { ...source, input: undefined } : source;
  });
  const treeOfRows = (rows: Rows): Tree => {
    const pieces: Piece[] = [];
    for (let i = 0; i < rows.length; i += 3) {
      pieces.push({ source: rows[i] === POOL ? pool : sources[rows[i]], start: rows[i + 1], length: rows[i + 2] });
    }
    return treeOfPieces(pieces);
  };
  flat.sources.forEach((source, index) => {
    if (source.kind === 'transform') Object.assign(sources[index], { input: treeOfRows(source.input) });
  });
  return treeOfRows(flat.rows);
}
