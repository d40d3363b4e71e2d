import type { Range } from '../bytes/range';
import type { ScalarId } from '../types/scalars';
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
  /** How the elements form an array of rank 2 or more, outermost first, for a format that keeps shapes. */
  readonly shape?: readonly number[];
}

export const EXPORT_FORMATS = ['raw', 'csv', 'jsonl', 'npy', 'c'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

/** An integer written before the data, in the output's byte order. */
export interface Prefix {
  readonly scalar: ScalarId;
  readonly counts: 'elements' | 'bytes';
}

export interface ExportOptions {
  readonly what: ExportedRanges | ExportedElements;
  /** Converts every number of the elements to this byte order, also those declared `be<T>` or `le<T>`. */
  readonly toEndian?: ByteOrder;
  /** Absent for `raw`. */
  readonly format?: ExportFormat;
  /** Converts every picked number to this scalar. */
  readonly toType?: ScalarId;
  /** A value that does not fit becomes the nearest that does, and is no error. */
  readonly clamp?: boolean;
  /** The element as another ABI or packing lays it out. Members are matched by name. */
  readonly toLayout?: Type;
  readonly prefix?: Prefix;
  /** The output follows what the target already holds. */
  readonly append?: boolean;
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
