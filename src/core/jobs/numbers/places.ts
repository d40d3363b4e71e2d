import type { Snapshot } from '../../bytes/snapshot';
import type { Series } from '../../values/series';
import type { Located, SeriesRequest } from './answers';
import { survey } from './block-summary';
import { withScan, type Scan, type ScanContext } from './scan';
import type { Block } from './value-source';

type Found = Promise<Located | undefined>;

export function valueAt(snapshot: Snapshot, request: { series: Series; index: number }, context: ScanContext): Found {
  return withScan(snapshot, request.series, context, (scan) => locateIfThere(scan, request.index));
}

/** The first value that ends after `offset`. */
export function valueNear(
  snapshot: Snapshot,
  request: { series: Series; offset: number },
  context: ScanContext,
): Found {
  return withScan(snapshot, request.series, context, async (scan) =>
    locateIfThere(scan, await scan.source.indexNear(request.offset)),
  );
}

/** The first NaN that starts at or after the byte `from` or, failing that, the first of all. */
export function nextNaN(snapshot: Snapshot, request: SeriesRequest & { from: number }, context: ScanContext): Found {
  return withScan(snapshot, request.series, context, async (scan) => {
    if (scan.source.whole) return undefined;
    const { start, end } = scan.spanOf(request);
    const near = await scan.source.indexNear(request.from);
    const begun = ((await locateIfThere(scan, near))?.range.start ?? Infinity) < request.from;
    const middle = Math.min(end, Math.max(start, begun ? near + 1 : near));
    const firstNaN = ({ values }: Block) => (survey(scan.kernel, values).nan > 0 ? values.findIndex(Number.isNaN) : -1);
    scan.expect(end - start);
    const index =
      (await scan.find({ start: middle, end }, firstNaN)) ?? (await scan.find({ start, end: middle }, firstNaN));
    return index === undefined ? undefined : scan.source.locate(index);
  });
}

async function locateIfThere({ source }: Scan, index: number): Found {
  return Number.isInteger(index) && index >= 0 && index < source.count ? source.locate(index) : undefined;
}
