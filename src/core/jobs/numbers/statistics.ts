import { lengthOf, type Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import type { ScalarValue } from '../../types/codec';
import type { Located, SeriesRequest, Statistics } from './answers';
import { summarize } from './block-summary';
import { mergeMoments, type Moments } from './moments';
import { partOf, withScan, type Scan, type ScanContext } from './scan';

/** A least or greatest value, and the first block that has it. Its index is looked for once, at the end. */
interface Extreme {
  readonly value: ScalarValue;
  readonly within: Range;
}

interface Totals {
  nan: number;
  infinite: number;
  min?: Extreme;
  max?: Extreme;
  moments?: Moments;
}

export function statistics(snapshot: Snapshot, request: SeriesRequest, context: ScanContext): Promise<Statistics> {
  return withScan(snapshot, request.series, context, async (scan) => {
    const span = partOf(scan.spanOf(request), request);
    scan.expect(lengthOf(span));
    const { nan, infinite, moments, ...extremes } = await totalsOf(scan, span);
    const min = extremes.min && (await locate(scan, extremes.min));
    const max = extremes.max && (await locate(scan, extremes.max));
    return { count: lengthOf(span), nan, infinite, min, max, ...spreadOf(moments), problem: scan.source.problem };
  });
}

/** The statistics of two spans as one. `a` comes first in the file. */
export function mergeStatistics(a: Statistics, b: Statistics): Statistics {
  return {
    count: a.count + b.count,
    nan: a.nan + b.nan,
    infinite: a.infinite + b.infinite,
    min: !a.min || (b.min && exactly(b.min) < exactly(a.min)) ? b.min : a.min,
    max: !a.max || (b.max && exactly(b.max) > exactly(a.max)) ? b.max : a.max,
    ...spreadOf(mergeMoments(a.moments, b.moments)),
    problem: a.problem ?? b.problem,
  };
}

export async function totalsOf(scan: Scan, span: Range): Promise<Totals> {
  const totals: Totals = { nan: 0, infinite: 0 };
  await scan.read(span, (block) => {
    const { nan, infinite, finite } = summarize(scan.kernel, block);
    totals.nan += nan;
    totals.infinite += infinite;
    if (!finite) return;
    const within = { start: block.first, end: block.first + block.values.length };
    if (!totals.min || finite.min < totals.min.value) totals.min = { value: finite.min, within };
    if (!totals.max || finite.max > totals.max.value) totals.max = { value: finite.max, within };
    totals.moments = mergeMoments(totals.moments, finite.moments);
  });
  return totals;
}

async function locate(scan: Scan, { value, within }: Extreme): Promise<Located> {
  const index = await scan.find(within, ({ values, exact }) =>
    exact ? exact.indexOf(BigInt(value)) : values.indexOf(Number(value)),
  );
  if (index === undefined)
    throw new InputError('The file changed while it was being read. Try again once it is complete.');
  return scan.source.locate(index);
}

function spreadOf(moments: Moments | undefined): Pick<Statistics, 'mean' | 'stddev' | 'moments'> {
  // Rounding can carry the deviation of the very largest doubles one step too far.
  return moments ? { mean: moments.mean, stddev: Math.min(moments.stddev, Number.MAX_VALUE), moments } : {};
}

function exactly({ value, text }: Located): ScalarValue {
  return /^-?\d+$/.test(text) ? BigInt(text) : value;
}
