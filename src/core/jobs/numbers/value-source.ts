import type { Range } from '../../bytes/range';
import type { ScalarValue } from '../../types/codec';
import type { JobContext } from '../job';
import type { Located } from './answers';

export interface ScanContext extends JobContext {
  /** Smaller blocks than usual, to test their seams. */
  readonly blockValues?: number;
}

/** Consecutive values, in the kernel's memory. The next read overwrites them. */
export interface Values {
  readonly values: Float32Array | Float64Array;
  /** The same values, if they are integers that a double may not hold. */
  readonly exact?: BigInt64Array | BigUint64Array | readonly bigint[];
}

export interface Block extends Values {
  /** The index of the first value. */
  readonly first: number;
  /** The first place of one of the values. It works after the block has been overwritten, and may itself read. */
  locate(value: ScalarValue): Promise<Located>;
}

/** Returns true to stop reading. */
export type Visit = (block: Block) => boolean | void;

/** The values of a series, however they lie in the file. */
export interface ValueSource {
  /** Whether they are integers. */
  readonly whole: boolean;
  /** Present if their places are known without reading: how many they are, and how far apart on average. */
  readonly known?: { readonly count: number; readonly bytesEach: number };
  /** Where and why a read stopped early. */
  readonly problem?: string;
  count(): Promise<number>;
  /** Visits the values of `span` in order. It may reach past the last. */
  read(span: Range, visit: Visit): Promise<void>;
  at(index: number): Promise<Located | undefined>;
  /** The first value that ends after `offset`. */
  near(offset: number): Promise<Located | undefined>;
}

export function indexIn({ values, exact }: Values, value: ScalarValue): number {
  if (exact) return exact.indexOf(BigInt(value));
  return Number.isNaN(value) ? values.findIndex(Number.isNaN) : values.indexOf(Number(value));
}
