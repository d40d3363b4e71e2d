import { intersect, lengthOf, type Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { NUMBER_KERNELS, type NumberKernel } from '../../kernels/numbers';
import { isVariable } from '../../types/variable';
import type { Series } from '../../values/series';
import type { JobContext } from '../job';
import type { SeriesRequest } from './answers';
import { FixedSource } from './fixed-source';
import { placeNumbers } from './number-form';
import type { ScanContext, ValueSource, Visit } from './value-source';
import { WalkedSource } from './walked-source';

/** One job's reading of a series, which reports progress and stops when cancelled. */
export class Scan {
  private done = 0;
  private total = 0;

  constructor(
    readonly source: ValueSource,
    readonly kernel: NumberKernel,
    private readonly context: JobContext,
  ) {}

  /** The values that a request is about. Until they are counted, `count` is infinite. */
  spanOf({ span }: SeriesRequest, count = this.source.known?.count ?? Infinity): Range {
    const all = { start: 0, end: count };
    return span ? intersect(all, { start: Math.floor(span.start), end: Math.ceil(span.end) }) : all;
  }

  /** Adds to the number of values that the job expects to read. */
  expect(values: number): void {
    this.total += values;
  }

  /** Resolves to the number of values visited. A source that has to find its values reports its own progress. */
  async read(span: Range, visit: Visit): Promise<number> {
    const each = this.source.known?.bytesEach;
    const before = this.done;
    await this.source.read(span, (block) => {
      this.context.checkCancelled();
      this.done += block.values.length;
      if (each) this.context.progress(Math.round(this.done * each), Math.round(this.total * each));
      return visit(block);
    });
    return this.done - before;
  }
}

export function withScan<Result>(
  snapshot: Snapshot,
  series: Series,
  context: ScanContext,
  work: (scan: Scan) => Promise<Result>,
): Promise<Result> {
  return NUMBER_KERNELS.lend((kernel) => work(new Scan(sourceOf(snapshot, series, kernel, context), kernel, context)));
}

function sourceOf(snapshot: Snapshot, series: Series, kernel: NumberKernel, context: ScanContext): ValueSource {
  if (isVariable(series.type)) return new WalkedSource(snapshot, series, kernel, context);
  const { form, lattice } = placeNumbers(series.type, series, snapshot.size);
  return new FixedSource(snapshot, lattice, form, kernel, context.blockValues);
}

/** Where part `index` starts when `range` is cut into `of` nearly equal parts. */
export function cutAt(range: Range, index: number, of: number): number {
  const rest = lengthOf(range) % of;
  return range.start + ((lengthOf(range) - rest) / of) * index + Math.floor((rest * index) / of);
}

export function partOf(range: Range, { part }: SeriesRequest): Range {
  return part ? { start: cutAt(range, part.index, part.of), end: cutAt(range, part.index + 1, part.of) } : range;
}

/** A count of buckets or bins that a request asks for, as a whole number from 1 to `most`. */
export function clampCount(count: number, most: number): number {
  return count >= 1 ? Math.min(Math.floor(count), most) : 1;
}
