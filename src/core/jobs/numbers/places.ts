import type { Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import type { ScalarValue } from '../../types/codec';
import type { Series } from '../../values/series';
import type { Located, SeriesRequest } from './answers';
import { survey } from './block-summary';
import { withScan, type Scan } from './scan';
import type { Block, ScanContext } from './value-source';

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

type SearchRequest = SeriesRequest & { from: number };

export function nextNaN(snapshot: Snapshot, request: SearchRequest, context: ScanContext): Found {
  return withScan(snapshot, request.series, context, async (scan) =>
    scan.source.whole
      ? undefined
      : search(scan, request, ({ values }) => (survey(scan.kernel, values).nan > 0 ? NaN : undefined)),
  );
}

/** The next value from `min` to `max`, both included. */
export function nextWithin(
  snapshot: Snapshot,
  request: SearchRequest & { min: number; max: number },
  context: ScanContext,
): Found {
  const { min, max } = request;
  return withScan(snapshot, request.series, context, (scan) =>
    search(scan, request, ({ values, exact }) => {
      const { sums } = survey(scan.kernel, values);
      if (!sums || sums.min > max || sums.max < min) return undefined;
      const index = values.findIndex((value) => value >= min && value <= max);
      return index < 0 ? undefined : (exact ?? values)[index];
    }),
  );
}

/** The first match that starts at or after the byte `from` or, failing that, the first of all. */
async function search(scan: Scan, request: SearchRequest, matchIn: (block: Block) => ScalarValue | undefined): Found {
  const { start, end } = scan.spanOf(request);
  const near = await scan.source.near(request.from);
  const next = near ? near.index + (near.range.start < request.from ? 1 : 0) : start;
  const middle = Math.min(end, Math.max(start, next));
  const firstIn = async (span: Range): Found => {
    let found: { block: Block; value: ScalarValue } | undefined;
    await scan.read(span, (block) => {
      const value = matchIn(block);
      if (value !== undefined) found = { block, value };
      return found !== undefined;
    });
    return found?.block.locate(found.value);
  };
  scan.expect(end - start);
  return (await firstIn({ start: middle, end })) ?? firstIn({ start, end: middle });
}
