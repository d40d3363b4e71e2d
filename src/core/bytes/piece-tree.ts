import type { Piece, Source, Store } from './piece';
import type { Range } from './range';

/** A persistent AVL tree of pieces in document order. Undefined is the empty tree. */
export type Tree = Node | undefined;

interface Node extends Piece {
  readonly left: Tree;
  readonly right: Tree;
  /** Bytes in this piece and both subtrees. */
  readonly size: number;
  readonly height: number;
}

export function treeSize(tree: Tree): number {
  return tree?.size ?? 0;
}

export function treeOf(source: Source, length: number, start = 0): Tree {
  return length === 0 ? undefined : node(undefined, { source, start, length }, undefined);
}

export function treeOfPieces(pieces: readonly Piece[]): Tree {
  const filled = pieces.filter((piece) => piece.length > 0);
  const build = (from: number, to: number): Tree => {
    if (from === to) return undefined;
    const middle = Math.floor((from + to) / 2);
    return node(build(from, middle), filled[middle], build(middle + 1, to));
  };
  return build(0, filled.length);
}

export function slice(tree: Tree, { start, end }: Range): Tree {
  return from(upTo(tree, end), start);
}

export function replace(tree: Tree, { start, end }: Range, content: Tree): Tree {
  return concat(concat(upTo(tree, start), content), from(tree, end));
}

/** Pieces that continue one another become one, so that typing and undoing leave no seams. */
export function concat(left: Tree, right: Tree): Tree {
  if (!left || !right) return left ?? right;
  const last = edge(left, 'right');
  const first = edge(right, 'left');
  const rest = from(right, first.length);
  if (last.source !== first.source || last.start + last.length !== first.start) return join(left, first, rest);
  const both = { source: last.source, start: last.start, length: last.length + first.length };
  return join(upTo(left, left.size - last.length), both, rest);
}

/** `at` is the piece's place in the tree that is being visited. */
export type Visitor = (source: Source, start: number, length: number, at: number) => void;

/** Visits the pieces of `range` in order, cut to it. Follows every store that has moved, except `stopAt`. */
export function visitPieces(tree: Tree, range: Range, visit: Visitor, stopAt?: Store): void {
  const walk = (part: Tree, start: number, end: number, origin: number): void => {
    if (!part) return;
    const own = origin + treeSize(part.left);
    const next = own + part.length;
    if (start < own) walk(part.left, start, end, origin);
    const first = Math.max(start, own);
    const stop = Math.min(end, next);
    if (first < stop) {
      const { source } = part;
      if (source.kind === 'store' && source.moved && source !== stopAt) {
        walk(source.moved, first, stop, own - part.start);
      } else visit(source, part.start + (first - own), stop - first, first);
    }
    if (end > next) walk(part.right, start, end, next);
  };
  walk(tree, range.start, range.end, 0);
}

export function visitAll(tree: Tree, visit: Visitor, stopAt?: Store): void {
  visitPieces(tree, { start: 0, end: treeSize(tree) }, visit, stopAt);
}

function heightOf(tree: Tree): number {
  return tree?.height ?? 0;
}

function node(left: Tree, { source, start, length }: Piece, right: Tree): Node {
  const size = treeSize(left) + length + treeSize(right);
  return { source, start, length, left, right, size, height: Math.max(heightOf(left), heightOf(right)) + 1 };
}

/** The heights differ by two at most. */
function balance(left: Tree, piece: Piece, right: Tree): Node {
  if (left && left.height > heightOf(right) + 1) {
    const inner = left.right;
    if (!inner || inner.height <= heightOf(left.left)) return node(left.left, left, node(inner, piece, right));
    return node(node(left.left, left, inner.left), inner, node(inner.right, piece, right));
  }
  if (right && right.height > heightOf(left) + 1) {
    const inner = right.left;
    if (!inner || inner.height <= heightOf(right.right)) return node(node(left, piece, inner), right, right.right);
    return node(node(left, piece, inner.left), inner, node(inner.right, right, right.right));
  }
  return node(left, piece, right);
}

function join(left: Tree, piece: Piece, right: Tree): Node {
  if (left && left.height > heightOf(right) + 1) return balance(left.left, left, join(left.right, piece, right));
  if (right && right.height > heightOf(left) + 1) return balance(join(left, piece, right.left), right, right.right);
  return node(left, piece, right);
}

function edge(tree: Node, side: 'left' | 'right'): Piece {
  const next = tree[side];
  return next ? edge(next, side) : tree;
}

function upTo(tree: Tree, end: number): Tree {
  if (!tree || end >= tree.size) return tree;
  const own = end - treeSize(tree.left);
  if (own <= 0) return upTo(tree.left, end);
  if (own >= tree.length) return join(tree.left, tree, upTo(tree.right, own - tree.length));
  return join(tree.left, { source: tree.source, start: tree.start, length: own }, undefined);
}

function from(tree: Tree, start: number): Tree {
  if (!tree || start <= 0) return tree;
  const own = start - treeSize(tree.left);
  if (own >= tree.length) return from(tree.right, own - tree.length);
  if (own <= 0) return join(from(tree.left, start), tree, tree.right);
  return join(undefined, { source: tree.source, start: tree.start + own, length: tree.length - own }, tree.right);
}
