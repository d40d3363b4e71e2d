import type { Range } from '../bytes/range';
import type { ByteOrder, Type } from '../types/type';
import type { Placement } from '../values/placement';

export interface ExportedRanges {
  /** Written back to back, in this order. */
  readonly ranges: readonly Range[];
}

export interface ExportedElements {
  /** One element. */
  readonly type: Type;
  readonly placement: Placement;
  /** Paths from one element, written back to back. Absent or empty for the whole element. */
  readonly select?: readonly string[];
}

export interface ExportOptions {
  readonly what: ExportedRanges | ExportedElements;
  /** Converts every number of the elements to this byte order, also those declared `be<T>` or `le<T>`. */
  readonly toEndian?: ByteOrder;
  /** Zero-fills the bytes after the last whole element to one more element. */
  readonly pad?: boolean;
}

export interface ExportResult {
  /** The size of the output. */
  readonly bytes: number;
  /** Absent for byte ranges. */
  readonly elements?: number;
  /** Bytes after the last whole element, which were not exported. */
  readonly leftover: number;
  /** Why those bytes are not one more element, when the elements' size is in the data. */
  readonly leftoverReason?: string;
  /** Zeros added to complete the last element. */
  readonly padding: number;
}
