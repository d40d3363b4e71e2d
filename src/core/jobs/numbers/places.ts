import type { Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import type { Series } from '../../values/series';
import type { Located, SeriesRequest } from './answers';
import { survey } from './block-summary';
import { withScan, type ScanContext } from './scan';
import type { Block } from './value-source';

type Found = Promise<Located | undefined>;

export function valueAt(snapshot: Snapshot, request: { series: Series; index: number }, context: ScanContext): Found {
  return withScan(snapshot, request.series, context, async ({ source }) =>
    Number.isInteger(request.index) && request.index >= 0 ? source.at(request.index) : undefined,
  );
}

/** The first value that ends after `offset`. */
export function valueNear(
  snapshot: Snapshot,
  request: { series: Series; offset: number },
  context: ScanContext,
): Found {
  return withScan(snapshot, request.series, context, ({ source }) => source.near(request.offset));
}

/** The first NaN that starts at or after the byte `from` or, failing that, the first of all. */
export function nextNaN(snapshot: Snapshot, request: SeriesRequest & { from: number }, context: ScanContext): Found {
  return withScan(snapshot, request.series, context, async (scan) => {
    if (scan.source.whole) return undefined;
    const { start, end } = scan.spanOf(request);
    const near = await scan.source.near(request.from);
    const next = near ? near.index + (near.range.start < request.from ? 1 : 0) : start;
    const middle = Math.min(end, Math.max(start, next));
    const search = async (span: Range): Found => {
      let found: Block | undefined;
      await scan.read(span, (block) => {
        if (survey(scan.kernel, block.values).nan > 0) found = block;
        return found !== undefined;
      });
      return found?.locate(NaN);
    };
    scan.expect(end - start);
    return (await search({ start: middle, end })) ?? search({ start, end: middle });
  });
}
