import { lengthOf, mergeRanges, type Range } from './range';
import type { Selection } from './selection';

/** The bytes of `range` gave way to `length` others. */
export interface ChangedSpan {
  readonly range: Range;
  readonly length: number;
}

/** What an edit did to positions: ascending spans in the coordinates of the document before it. Plain data. */
export type Change = readonly ChangedSpan[];

/**
 * Where `offset` is afterwards. An overwritten byte keeps its place, and a deleted one gives the place of the next.
 * `side` says whether the offset ends up before or after bytes that are inserted exactly there.
 */
export function mapOffset(change: Change, offset: number, side: 'before' | 'after' = 'after'): number {
  let shift = 0;
  for (const { range, length } of change) {
    if (offset < range.start || (offset === range.start && side === 'before')) break;
    if (offset < range.end) return range.start + shift + Math.min(offset - range.start, length);
    shift += length - lengthOf(range);
  }
  return offset + shift;
}

/** Bytes inserted at either edge stay outside. The result is empty if every byte was deleted. */
export function mapRange(change: Change, range: Range): Range {
  const start = mapOffset(change, range.start, 'after');
  return { start, end: Math.max(start, mapOffset(change, range.end, 'before')) };
}

/** The result may stand at the end of the file; see `clampSelection`. */
export function mapSelection(change: Change, { anchor, cursor, others }: Selection): Selection {
  const { start, end } = mapRange(change, { start: Math.min(anchor, cursor), end: Math.max(anchor, cursor) + 1 });
  const last = anchor === cursor ? start : Math.max(start, end - 1);
  return {
    anchor: anchor <= cursor ? start : last,
    cursor: anchor <= cursor ? last : start,
    others: mergeRanges(others.map((range) => mapRange(change, range))),
  };
}

/** Where each span's new bytes are, in the coordinates of the document after the change. */
export function newRanges(change: Change): Range[] {
  let shift = 0;
  return change.map(({ range, length }) => {
    const start = range.start + shift;
    shift += length - lengthOf(range);
    return { start, end: start + length };
  });
}
