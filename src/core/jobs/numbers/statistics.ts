import { lengthOf, type Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import type { ScalarValue } from '../../types/codec';
import type { SeriesRequest, Statistics } from './answers';
import { summarize } from './block-summary';
import { mergeMoments, spreadOf, type Moments } from './moments';
import { partOf, withScan, type Scan } from './scan';
import type { Block, ScanContext } from './value-source';

/** A least or greatest value, and the first block that has it. Its place is looked for once, at the end. */
interface Extreme {
  readonly value: ScalarValue;
  readonly block: Block;
}

interface Totals {
  count: number;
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
    const { min, max, moments, ...counts } = await totalsOf(scan, span);
    return {
      ...counts,
      whole: scan.source.whole,
      min: await min?.block.locate(min.value),
      max: await max?.block.locate(max.value),
      ...spreadOf(moments),
      problem: scan.source.problem,
    };
  });
}

export async function totalsOf(scan: Scan, span: Range): Promise<Totals> {
  const totals: Totals = { count: 0, nan: 0, infinite: 0 };
  totals.count = await scan.read(span, (block) => {
    const { nan, infinite, finite } = summarize(scan.kernel, block);
    totals.nan += nan;
    totals.infinite += infinite;
    if (!finite) return;
    if (!totals.min || finite.min < totals.min.value) totals.min = { value: finite.min, block };
    if (!totals.max || finite.max > totals.max.value) totals.max = { value: finite.max, block };
    totals.moments = mergeMoments(totals.moments, finite.moments);
  });
  return totals;
}
