import type { Range } from '../../bytes/range';
import type { Located } from './answers';

/** Consecutive values of a series, in the kernel's memory. The next block overwrites them. */
export interface Block {
  /** The index of the first. */
  readonly first: number;
  readonly values: Float32Array | Float64Array;
  /** The same values, if they are integers that a double may not hold. */
  readonly exact?: BigInt64Array | BigUint64Array | readonly bigint[];
}

/** The values of a series, however they lie in the file. */
export interface ValueSource {
  readonly count: number;
  /** Whether they are integers. */
  readonly whole: boolean;
  /** The mean distance from one to the next, for progress. */
  readonly bytesEach: number;
  /** Whether reaching a value is as cheap as reading it. */
  readonly seeks: boolean;
  readonly problem?: string;
  /** Visits the values of `span` in order, until `visit` returns true. */
  read(span: Range, visit: (block: Block) => boolean | void): Promise<void>;
  locate(index: number): Promise<Located>;
  /** The index of the first value that ends after `offset`, or `count`. */
  indexNear(offset: number): Promise<number>;
}
