import { lengthOf } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { MARKS, type Envelope, type EnvelopeRequest } from './answers';
import { survey } from './block-summary';
import { clampCount, cutAt, partOf, withScan } from './scan';
import type { Block, ScanContext } from './value-source';

const MOST_BUCKETS = 2 ** 20;
/** What a sampled envelope reads of each bucket: about a page of the disk. */
const SAMPLE_BYTES = 4096;
/** Buckets of up to this many samples are read whole, which takes no longer. */
const FEW_SAMPLES = 4;

export function envelope(snapshot: Snapshot, request: EnvelopeRequest, context: ScanContext): Promise<Envelope> {
  return withScan(snapshot, request.series, context, async (scan) => {
    const count = await scan.source.count();
    const asked = scan.spanOf(request, count);
    const buckets = Math.min(lengthOf(asked), clampCount(request.buckets, MOST_BUCKETS));
    const own = partOf({ start: 0, end: buckets }, request);
    const length = lengthOf(own);
    const edges = Float64Array.from({ length: length + 1 }, (_, b) => cutAt(asked, own.start + b, buckets || 1));
    const span = { start: edges[0], end: edges[length] };
    const [min, max] = [new Float64Array(length).fill(NaN), new Float64Array(length).fill(NaN)];
    const marks = new Uint8Array(length);

    let bucket = 0;
    const add = ({ first, values }: Block) => {
      for (let from = 0; from < values.length;) {
        while (edges[bucket + 1] <= first + from) bucket++;
        const to = Math.min(values.length, edges[bucket + 1] - first);
        const { nan, positiveInfinite, negativeInfinite, sums } = survey(scan.kernel, values.subarray(from, to));
        if (nan > 0) marks[bucket] |= MARKS.nan;
        if (positiveInfinite > 0) marks[bucket] |= MARKS.positiveInfinity;
        if (negativeInfinite > 0) marks[bucket] |= MARKS.negativeInfinity;
        // Negated, so that the NaN of a bucket with no value yet gives way.
        if (sums && !(min[bucket] <= sums.min)) min[bucket] = sums.min;
        if (sums && !(max[bucket] >= sums.max)) max[bucket] = sums.max;
        from = to;
      }
    };

    const { known } = scan.source;
    const sample = known ? Math.ceil(SAMPLE_BYTES / known.bytesEach) : Infinity;
    const sampled = request.sampled === true && lengthOf(asked) > buckets * sample * FEW_SAMPLES;
    scan.expect(sampled ? length * sample : lengthOf(span));
    if (sampled) for (const start of edges.subarray(0, length)) await scan.read({ start, end: start + sample }, add);
    else await scan.read(span, add);
    return { count, span, edges, min, max, marks, sampled };
  });
}
