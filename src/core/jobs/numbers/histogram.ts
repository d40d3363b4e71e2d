import { lengthOf } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { AREAS, MOST_BINS } from '../../kernels/numbers';
import type { Histogram, HistogramRequest } from './answers';
import { clampCount, partOf, withScan } from './scan';
import { totalsOf } from './statistics';
import type { ScanContext } from './value-source';

export function histogram(snapshot: Snapshot, request: HistogramRequest, context: ScanContext): Promise<Histogram> {
  return withScan(snapshot, request.series, context, async (scan) => {
    const { whole } = scan.source;
    const span = partOf(scan.spanOf(request), request);
    let { limits } = request;
    scan.expect(lengthOf(span) * (limits ? 1 : 2));
    if (!limits) {
      const { min, max, count } = await totalsOf(scan, span);
      if (!min || !max) return { edges: new Float64Array(), counts: new Float64Array(), whole, uncounted: count };
      limits = { min: Number(min.value), max: Number(max.value) };
    }
    const { min, max } = limits;
    if (!(Number.isFinite(min) && Number.isFinite(max) && min <= max)) {
      throw new InputError(`A histogram cannot run from ${min} to ${max}. Give two finite numbers, the smaller first.`);
    }
    const edges = (whole ? wholeEdges : evenEdges)(min, max, clampCount(request.bins, MOST_BINS));
    const bins = edges.length - 1;
    const { call, memory } = scan.kernel;
    new Float64Array(memory, AREAS.edges).set(edges);
    const counts = new Float64Array(memory, AREAS.counts, bins).fill(0);
    const read = await scan.read(span, ({ values }) => {
      call.tally(values.byteOffset, values.length, values.BYTES_PER_ELEMENT, min, max, AREAS.edges, AREAS.counts, bins);
    });
    const uncounted = counts.reduce((rest, count) => rest - count, read);
    return { edges: Float64Array.from(edges), counts: counts.slice(), whole, uncounted };
  });
}

/** Each bin holds as many different integers as the next, so that even data does not look like a comb. */
function wholeEdges(min: number, max: number, most: number): number[] {
  if (Math.max(-min, max) > Number.MAX_SAFE_INTEGER / 4) return evenEdges(min, max, most);
  const first = Math.ceil(min);
  const integers = Math.max(1, Math.floor(max) - first + 1);
  const width = Math.ceil(integers / most);
  return Array.from({ length: Math.ceil(integers / width) + 1 }, (_, bin) => first + bin * width);
}

/** Fewer than `bins` where the doubles between the limits are too few. */
function evenEdges(min: number, max: number, bins: number): number[] {
  const step = (max - min) / bins;
  const edge = (bin: number) => (step < Infinity ? min + bin * step : min * (1 - bin / bins) + max * (bin / bins));
  const inner = Array.from({ length: bins - 1 }, (_, bin) => edge(bin + 1)).filter((at) => at > min && at < max);
  return [min, ...new Set(inner), max];
}
