import type { Range } from '../bytes/range';
import type { ByteOrder, FixedType } from '../types/type';
import type { Rule } from '../types/variable';
import type { Scope } from './scope';

/** Where a run of elements lies in a file. */
export interface Placement {
  readonly start: number;
  /** Absent for as many whole elements as fit. */
  readonly count?: number;
  /** Where the room for elements ends. Absent for the end of the file. */
  readonly end?: number;
  readonly order: ByteOrder;
  /** For variable elements that are part of a larger value. It holds for one revision, and is never stored. */
  readonly within?: {
    /** What `at` counts from, and the end of what it may lead to. */
    readonly room: Range;
    readonly scope?: Scope;
    readonly until?: Rule;
  };
}

/** What a placement comes to in a file of a given size. */
export interface Extent {
  /** The whole elements that are there, which is fewer than asked for when `missing` is not 0. */
  readonly count: number;
  readonly range: Range;
  /** Bytes after the last whole element that are too few for another. */
  readonly leftover: number;
  /** Elements that were asked for and do not fit. */
  readonly missing: number;
}

export function extentOf(type: FixedType, placement: Placement, fileSize: number): Extent {
  const { start } = placement;
  const room = Math.max(0, Math.min(placement.end ?? fileSize, fileSize) - start);
  const fitting = type.size === 0 ? 0 : Math.floor(room / type.size);
  const count = Math.min(placement.count ?? fitting, fitting);
  const missing = (placement.count ?? count) - count;
  const leftover = placement.count === undefined || missing > 0 ? room - count * type.size : 0;
  return { count, range: { start, end: start + count * type.size }, leftover, missing };
}
