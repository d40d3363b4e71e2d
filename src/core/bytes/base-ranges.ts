import type { Source, Store } from './piece';
import { visitAll, visitPieces, type Tree } from './piece-tree';
import { mergeRanges, type Range } from './range';

/**
 * The ascending ranges of `window` whose bytes are not from `base`. With `inPlace`, also those whose bytes are from
 * another offset of it.
 */
export function rangesUnlike(base: Store, tree: Tree, window: Range, { inPlace = false } = {}): Range[] {
  const ranges: { start: number; end: number }[] = [];
  const visit = (source: Source, start: number, length: number, at: number) => {
    if (source === base && (!inPlace || start === at)) return;
    const last = ranges.at(-1);
    if (last?.end === at) last.end += length;
    else ranges.push({ start: at, end: at + length });
  };
  visitPieces(tree, window, visit, base);
  return ranges;
}

/** The ascending ranges of `base` that reading `trees` may need. */
export function rangesUsed(base: Store, trees: Iterable<Tree>): Range[] {
  const ranges: Range[] = [];
  const pending = new Set(trees);
  const visit = (source: Source, start: number, length: number) => {
    if (source === base) ranges.push({ start, end: start + length });
    else if (source.kind === 'transform') pending.add(source.input);
  };
  for (const tree of pending) visitAll(tree, visit, base);
  return mergeRanges(ranges);
}
