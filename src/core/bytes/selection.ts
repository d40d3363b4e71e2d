import { mergeRanges, type Range } from './range';

/** The one selection that every view shares. The cursor stands on a byte, so it selects at least that byte. */
export interface Selection {
  readonly anchor: number;
  readonly cursor: number;
  /** Earlier ranges, kept while another is added. */
  readonly others: readonly Range[];
}

export function cursorAt(offset: number): Selection {
  return { anchor: offset, cursor: offset, others: [] };
}

/** Selects `range` with the cursor on its first byte, where the inspector reads. */
export function selectionOf(range: Range): Selection {
  return { anchor: Math.max(range.start, range.end - 1), cursor: range.start, others: [] };
}

/** The bytes from the anchor to the cursor, both included. */
export function primaryRange({ anchor, cursor }: Selection): Range {
  return { start: Math.min(anchor, cursor), end: Math.max(anchor, cursor) + 1 };
}

/** Every selected byte of a file of `size` bytes, as ascending ranges. */
export function selectedRanges(selection: Selection, size: number): Range[] {
  const ranges = [primaryRange(selection), ...selection.others];
  return mergeRanges(ranges.map(({ start, end }) => ({ start, end: Math.min(end, size) })));
}

/** Whether the user has selected more than the byte under the cursor. */
export function isExtended(selection: Selection): boolean {
  return selection.anchor !== selection.cursor || selection.others.length > 0;
}

export function clampSelection(selection: Selection, size: number): Selection {
  const last = Math.max(0, size - 1);
  return {
    anchor: Math.min(selection.anchor, last),
    cursor: Math.min(selection.cursor, last),
    others: mergeRanges(selection.others.map(({ start, end }) => ({ start, end: Math.min(end, size) }))),
  };
}
