import type { Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { BLOCK_VALUES, type NumberKernel } from '../../kernels/numbers';
import { SCALARS } from '../../types/scalars';
import type { FixedType, Type } from '../../types/type';
import { pickedType } from '../../values/pick';
import type { Series } from '../../values/series';
import { walk, type Piece } from '../../values/walk';
import type { Located } from './answers';
import { FixedSource } from './fixed-source';
import { Lattice } from './lattice';
import { LooseValues } from './loose-values';
import { locateNumber, notNumbers, pickNumbers, type NumberForm } from './number-form';
import type { ScanContext, ValueSource, Visit } from './value-source';

/** A piece of this many values is worth a read and a call of the kernel to itself. */
const MANY_VALUES = 512;

/** The numbers of one element of a piece. */
interface Shape {
  readonly form: NumberForm;
  readonly one: Lattice;
  readonly picked: ReturnType<typeof pickNumbers>;
}

/** A piece, with the indices of its values. */
interface Placed extends Range {
  readonly piece: Piece;
  readonly shape: Shape;
}

/** The values of a layout of variable size, which are found by reading it from its start. */
export class WalkedSource implements ValueSource {
  readonly whole: boolean;
  problem?: string;
  private readonly shapes = new WeakMap<FixedType, Map<string, Shape>>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly series: Series,
    private readonly kernel: NumberKernel,
    private readonly context: ScanContext,
  ) {
    const picked = pickedType(series.type, series.select);
    const leaf = leafOf(picked);
    if (leaf.kind === 'record' || leaf.kind === 'stream' || leaf.kind === 'opaque') {
      throw notNumbers(series.select, picked.name, leaf.kind !== 'opaque');
    }
    this.whole = leaf.kind !== 'scalar' || SCALARS[leaf.scalar].kind !== 'float';
  }

  async count(): Promise<number> {
    let count = 0;
    for await (const batch of this.batches()) count = batch.at(-1)?.end ?? count;
    return count;
  }

  async read(span: Range, visit: Visit): Promise<void> {
    if (span.start >= span.end) return;
    const loose = new LooseValues(this.snapshot, this.kernel);
    const most = this.context.blockValues ?? BLOCK_VALUES - MANY_VALUES;
    const flush = () => loose.count > 0 && visit(loose.takeBlock());
    for await (const batch of this.batches()) {
      for (const placed of batch) {
        const { start, end, piece, shape } = placed;
        if (end <= span.start) continue;
        if (start >= span.end) return void flush();
        const [from, to] = [Math.max(0, span.start - start), Math.min(end, span.end) - start];
        if (piece.value !== undefined) loose.addKnown(start, rangeOf(piece), piece.value);
        else if (to - from >= MANY_VALUES) {
          if (flush() || (await this.readMany(placed, { start: from, end: to }, visit))) return;
        } else {
          for (let i = from; i < to; i++) {
            const offset = offsetOf(placed, i);
            if (!loose.holds(offset, shape.form)) await loose.moveTo(offset);
            loose.add(start + i, offset, shape.form);
          }
        }
        if (loose.count >= most && flush()) return;
      }
    }
    flush();
  }

  at(index: number): Promise<Located | undefined> {
    return this.find(({ start }) => index - start);
  }

  near(offset: number): Promise<Located | undefined> {
    return this.find((placed) => {
      const { piece, shape } = placed;
      if (rangeOf(piece).end <= offset) return Infinity;
      return piece.value === undefined ? latticeOf(placed).countUpTo(offset - shape.form.size) : 0;
    });
  }

  /** `placeIn` counts from a piece's first value, and is past its last if the piece is not the one. */
  private async find(placeIn: (placed: Placed) => number): Promise<Located | undefined> {
    for await (const batch of this.batches()) {
      for (const placed of batch) {
        const { start, end, piece, shape } = placed;
        const index = start + placeIn(placed);
        if (index >= end) continue;
        if (piece.value === undefined)
          return locateNumber(this.snapshot, index, offsetOf(placed, index - start), shape.form);
        return { index, range: rangeOf(piece), value: Number(piece.value), text: String(piece.value) };
      }
    }
    return undefined;
  }

  /** Resolves to whether `visit` asked to stop. */
  private async readMany(placed: Placed, span: Range, visit: Visit): Promise<boolean> {
    const { start, shape } = placed;
    const source = new FixedSource(this.snapshot, latticeOf(placed), shape.form, this.kernel, this.context.blockValues);
    let stopped = false;
    await source.read(span, (block) => {
      const locate: typeof block.locate = async (value) => {
        const found = await block.locate(value);
        return { ...found, index: start + found.index };
      };
      this.context.progress(source.known.offsetOf(block.first), this.snapshot.size);
      return (stopped = visit({ ...block, first: start + block.first, locate }) === true);
    });
    return stopped;
  }

  /** Ends early, and sets `problem`, where the file does not match the layout. */
  private async *batches(): AsyncGenerator<Placed[]> {
    const { series, snapshot, context } = this;
    let end = 0;
    const place = (piece: Piece): Placed => {
      const shape = this.shapeOf(piece);
      const start = end;
      end += piece.value === undefined ? piece.count * shape.one.count : 1;
      return { start, end, piece, shape };
    };
    try {
      for await (const pieces of walk(snapshot, series, [series.select], 'values', context)) yield pieces.map(place);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.problem = error.message;
    }
  }

  private shapeOf({ type, select }: Piece): Shape {
    let shapes = this.shapes.get(type);
    if (!shapes) this.shapes.set(type, (shapes = new Map<string, Shape>()));
    let shape = shapes.get(select);
    if (!shape) {
      const picked = pickNumbers(type, select, this.series.placement.order);
      shape = { picked, form: picked.form, one: new Lattice(picked.offset, picked.axes, picked.form.size) };
      shapes.set(select, shape);
    }
    return shape;
  }
}

function leafOf(type: Type): Type {
  return type.kind === 'array' || type.kind === 'run' ? leafOf(type.element) : type;
}

function rangeOf({ start, count, type }: Piece): Range {
  return { start, end: start + count * type.size };
}

function offsetOf({ piece, shape: { one } }: Placed, index: number): number {
  return piece.start + Math.floor(index / one.count) * piece.type.size + one.offsetOf(index % one.count);
}

function latticeOf({ piece, shape: { picked } }: Placed): Lattice {
  const elements = { count: piece.count, stride: piece.type.size };
  return new Lattice(piece.start + picked.offset, [elements, ...picked.axes], picked.form.size);
}
