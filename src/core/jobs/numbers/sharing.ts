import { intersect, lengthOf } from '../../bytes/range';
import { isVariable } from '../../types/variable';
import type {
  Envelope,
  EnvelopeRequest,
  Histogram,
  HistogramRequest,
  Located,
  SeriesRequest,
  Statistics,
} from './answers';
import { mergeMoments, spreadOf } from './moments';
import { placeNumbers } from './number-form';

interface SharedJob {
  /** Whether the parts of this request can be worked out apart, and are worth it. */
  divides(request: SeriesRequest): boolean;
  /** `a` comes first in the file. */
  merge(a: unknown, b: unknown): unknown;
}

const SHARED_JOBS: Partial<Record<string, SharedJob>> = {
  statistics: { divides: () => true, merge: mergeStatistics },
  envelope: { divides: ({ sampled }: EnvelopeRequest) => !sampled, merge: joinEnvelopes },
  histogram: { divides: ({ limits }: HistogramRequest) => limits !== undefined, merge: addHistograms },
};

/** The bytes that a job would read, if it can be done in parts; otherwise 0. */
export function bytesToRead(name: string, request: unknown, fileSize: number): number {
  if (!SHARED_JOBS[name]?.divides(request as SeriesRequest)) return 0;
  const { series, span } = request as SeriesRequest;
  if (isVariable(series.type)) return 0;
  const { lattice } = placeNumbers(series.type, series, fileSize);
  const all = { start: 0, end: lattice.count };
  return Math.round(lengthOf(intersect(all, span ?? all)) * lattice.bytesEach);
}

export function mergeParts(name: string, answers: readonly unknown[]): unknown {
  return answers.reduce((a, b) => SHARED_JOBS[name]?.merge(a, b));
}

function mergeStatistics(a: Statistics, b: Statistics): Statistics {
  const exactly = ({ value, text }: Located) => (a.whole ? BigInt(text) : value);
  return {
    ...a,
    count: a.count + b.count,
    nan: a.nan + b.nan,
    infinite: a.infinite + b.infinite,
    min: !a.min || (b.min && exactly(b.min) < exactly(a.min)) ? b.min : a.min,
    max: !a.max || (b.max && exactly(b.max) > exactly(a.max)) ? b.max : a.max,
    ...spreadOf(mergeMoments(a.moments, b.moments)),
  };
}

function joinEnvelopes(a: Envelope, b: Envelope): Envelope {
  return {
    ...a,
    span: { start: a.span.start, end: b.span.end },
    edges: Float64Array.from([...a.edges, ...b.edges.subarray(1)]),
    min: Float64Array.from([...a.min, ...b.min]),
    max: Float64Array.from([...a.max, ...b.max]),
    marks: Uint8Array.from([...a.marks, ...b.marks]),
  };
}

function addHistograms(a: Histogram, b: Histogram): Histogram {
  return { ...a, counts: a.counts.map((count, bin) => count + b.counts[bin]), uncounted: a.uncounted + b.uncounted };
}
