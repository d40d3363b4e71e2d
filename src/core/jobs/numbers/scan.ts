import { intersect, lengthOf, type Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { NUMBER_KERNELS, type NumberKernel } from '../../kernels/numbers';
import { extentOf } from '../../values/placement';
import type { Series } from '../../values/series';
import type { JobContext } from '../job';
import type { SeriesRequest } from './answers';
import { FixedSource } from './fixed-source';
import { Lattice } from './lattice';
import { pickNumbers } from './number-form';
import type { Block, ValueSource } from './value-source';
import { isVariable } from '../../types/variable';

export interface ScanContext extends JobContext {
  /** Smaller blocks than usual, to test their seams. */
  readonly blockValues?: number;
}

/** One job's reading of a series, which reports progress and stops when cancelled. */
export class Scan {
  private done = 0;
  private total = 0;

  constructor(
    readonly source: ValueSource,
    readonly kernel: NumberKernel,
    private readonly context: JobContext,
  ) {}

  /** The values that a request is about. */
  spanOf({ span }: SeriesRequest): Range {
    const all = { start: 0, end: this.source.count };
    return span ? intersect(all, { start: Math.floor(span.start), end: Math.ceil(span.end) }) : all;
  }

  /** Adds to the number of values that the job expects to read. */
  expect(values: number): void {
    this.total += values;
  }

  /** Visits the values of `span` in order, until `visit` returns true. */
  read(span: Range, visit: (block: Block) => boolean | void): Promise<void> {
    const { bytesEach } = this.source;
    return this.source.read(span, (block) => {
      this.context.checkCancelled();
      this.done += block.values.length;
      if (this.done <= this.total)
        this.context.progress(Math.round(this.done * bytesEach), Math.round(this.total * bytesEach));
      return visit(block);
    });
  }

  /** The index of the first value in `span` that `indexIn` finds in its block. */
  async find(span: Range, indexIn: (block: Block) => number): Promise<number | undefined> {
    let found: number | undefined;
    await this.read(span, (block) => {
      const index = indexIn(block);
      if (index >= 0) found = block.first + index;
      return index >= 0;
    });
    return found;
  }
}

export function withScan<Result>(
  snapshot: Snapshot,
  series: Series,
  context: ScanContext,
  work: (scan: Scan) => Promise<Result>,
): Promise<Result> {
  return NUMBER_KERNELS.lend(async (kernel) =>
    work(new Scan(await openSource(snapshot, series, kernel, context), kernel, context)),
  );
}

async function openSource(
  snapshot: Snapshot,
  series: Series,
  kernel: NumberKernel,
  context: ScanContext,
): Promise<ValueSource> {
  const { type, placement, select } = series;
  if (isVariable(type)) throw new InputError(`${type.name} has no fixed size.`);
  const { form, offset, axes } = pickNumbers(type, select, placement.order);
  const elements = { count: extentOf(type, placement, snapshot.size).count, stride: type.size };
  const lattice = new Lattice(placement.start + offset, [elements, ...axes], form.size);
  return Promise.resolve(new FixedSource(snapshot, lattice, form, kernel, context.blockValues));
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
