import type { Range } from '../../bytes/range';
import type { Series } from '../../values/series';
import type { Moments } from './moments';

export interface SeriesRequest {
  readonly series: Series;
  /** Value indices [start, end), cut to the values that there are. Absent for all. */
  readonly span?: Range;
  /** Set by `shareOut`: do only this one of several equal parts of the work. */
  readonly part?: { readonly index: number; readonly of: number };
}

/** One value of a series. */
export interface Located {
  readonly index: number;
  readonly range: Range;
  /** The nearest double. */
  readonly value: number;
  /** Exact. */
  readonly text: string;
}

/** `count` includes NaN and infinite values. The rest is over the finite ones, and absent if there are none. */
export interface Statistics {
  readonly count: number;
  readonly nan: number;
  readonly infinite: number;
  /** Whether the values are integers. */
  readonly whole: boolean;
  /** The first of the least values. */
  readonly min?: Located;
  readonly max?: Located;
  readonly mean?: number;
  /** Of the population. */
  readonly stddev?: number;
  /** What two answers are merged by. */
  readonly moments?: Moments;
  /** Where and why reading a variable layout stopped early. */
  readonly problem?: string;
}

export interface EnvelopeRequest extends SeriesRequest {
  /** At most this many; a span of fewer values gets one for each value. */
  readonly buckets: number;
  /** Reads only the start of each bucket, for a first picture. */
  readonly sampled?: boolean;
}

/** The bits of `Envelope.marks`. */
export const MARKS = { nan: 1, positiveInfinity: 2, negativeInfinity: 4 } as const;

export interface Envelope {
  /** The values of the whole series. */
  readonly count: number;
  readonly span: Range;
  /** Bucket `b` holds the values [edges[b], edges[b + 1]). */
  readonly edges: Float64Array;
  /** Of the finite values; NaN where a bucket has none. */
  readonly min: Float64Array;
  readonly max: Float64Array;
  readonly marks: Uint8Array;
  /** Whether some values were not read. */
  readonly sampled: boolean;
}

export interface HistogramRequest extends SeriesRequest {
  /** At most this many: bins of integers have a whole width. */
  readonly bins: number;
  /** The least and greatest value to count. Absent for those of the data, which costs a pass to find. */
  readonly limits?: { readonly min: number; readonly max: number };
}

export interface Histogram {
  /** Bin `b` counts [edges[b], edges[b + 1]), and the last its upper edge too. Empty if no value is finite. */
  readonly edges: Float64Array;
  readonly counts: Float64Array;
  /** Whether the values are integers. The last edge is then past the greatest. */
  readonly whole: boolean;
  /** The values in no bin: NaN, infinite or outside the limits. */
  readonly uncounted: number;
}
