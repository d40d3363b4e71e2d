import type { Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { AREAS, BLOCK_BYTES, BLOCK_VALUES, READING, type NumberKernel } from '../../kernels/numbers';
import { viewOf } from '../../types/codec';
import { SCALARS } from '../../types/scalars';
import type { Located } from './answers';
import type { Lattice } from './lattice';
import { describeNumber, readNumber, type NumberForm } from './number-form';
import type { Block, ValueSource } from './value-source';

/** Past this distance between values, a read for each costs less than reading what lies between. */
const FAR_BYTES = 32 * 1024;
/** The widest integers that every f32 and every f64 can hold. */
const SINGLE_BITS = 24;
const DOUBLE_BITS = 53;

/** Values whose places are known by arithmetic. */
export class FixedSource implements ValueSource {
  readonly count: number;
  readonly whole: boolean;
  readonly bytesEach: number;
  readonly seeks = true;
  private readonly width: number;
  private readonly signed: boolean;
  /** Absent for what the kernel cannot read, which is anything that touches more than 8 bytes. */
  private readonly reading?: number;

  constructor(
    private readonly snapshot: Snapshot,
    private readonly lattice: Lattice,
    private readonly form: NumberForm,
    private readonly kernel: NumberKernel,
    private readonly blockValues = BLOCK_VALUES,
  ) {
    const { count } = lattice;
    const { kind } = SCALARS[form.scalar];
    this.count = count;
    this.whole = kind !== 'float';
    this.signed = kind === 'signed';
    this.bytesEach = count > 1 ? (lattice.offsetOf(count - 1) - lattice.offsetOf(0)) / (count - 1) : form.size;
    this.width = form.bits?.width ?? form.size * 8;
    const name = this.whole ? (this.width <= SINGLE_BITS ? 'small' : 'large') : form.scalar;
    if (form.size <= 8) this.reading = READING[name as keyof typeof READING];
  }

  async read(span: Range, visit: (block: Block) => boolean | void): Promise<void> {
    const { lattice, form } = this;
    const most = lattice.axes[0].stride > FAR_BYTES ? 1 : this.blockValues;
    for (let first = span.start; first < span.end;) {
      const start = lattice.offsetOf(first);
      const end = Math.min(span.end, first + most, lattice.countUpTo(start + BLOCK_BYTES - form.size));
      const bytes = new Uint8Array(this.kernel.memory, AREAS.bytes, lattice.offsetOf(end - 1) + form.size - start);
      await this.snapshot.readInto(bytes, start);
      const count = end - first;
      if (
        visit(
          this.reading === undefined
            ? this.decode(bytes, first, count)
            : this.convert(this.reading, bytes, first, count),
        )
      )
        return;
      first = end;
    }
  }

  async locate(index: number): Promise<Located> {
    const start = this.lattice.offsetOf(index);
    const range = { start, end: start + this.form.size };
    return { index, range, ...describeNumber(await this.snapshot.read(range), this.form) };
  }

  indexNear(offset: number): Promise<number> {
    return Promise.resolve(this.lattice.countUpTo(offset - this.form.size));
  }

  private convert(reading: number, bytes: Uint8Array, first: number, count: number): Block {
    const { lattice, form, signed, width } = this;
    const { call, memory } = this.kernel;
    const Floats = reading === READING.large || reading === READING.f64 ? Float64Array : Float32Array;
    const big = form.order === 'big';
    if (!form.bits && bytes.length === count * form.size && reading !== READING.large && reading !== READING.f16) {
      const ready = !big && form.size === Floats.BYTES_PER_ELEMENT;
      if (!ready) call.gatherDense(AREAS.bytes, AREAS.values, count, reading, signed, big, form.size);
      return { first, values: new Floats(memory, ready ? AREAS.bytes : AREAS.values, count) };
    }
    // The kernel follows the two innermost axes.
    const [row, rows] = lattice.axes;
    const plane = row.count * rows.count;
    const gap = rows.stride - row.count * row.stride;
    const start = lattice.offsetOf(first);
    for (let done = 0; done < count;) {
      const index = first + done;
      const taken = Math.min(count - done, plane - (index % plane));
      const from = AREAS.bytes + lattice.offsetOf(index) - start;
      const [to, exact] = [AREAS.values + done * Floats.BYTES_PER_ELEMENT, AREAS.exact + done * 8];
      const [left, length] = [Math.min(taken, row.count - (index % row.count)), Math.min(taken, row.count)];
      call.gather(
        from,
        to,
        exact,
        taken,
        row.stride,
        left,
        length,
        gap,
        reading,
        signed,
        big,
        form.bits?.offset ?? 0,
        width,
      );
      done += taken;
    }
    const values = new Floats(memory, AREAS.values, count);
    if (!this.whole || width <= DOUBLE_BITS) return { first, values };
    return { first, values, exact: new (signed ? BigInt64Array : BigUint64Array)(memory, AREAS.exact, count) };
  }

  private decode(bytes: Uint8Array, first: number, count: number): Block {
    const values = new Float64Array(this.kernel.memory, AREAS.values, count);
    const exact: bigint[] = [];
    const view = viewOf(bytes);
    const start = this.lattice.offsetOf(first);
    for (let i = 0; i < count; i++) {
      const value = readNumber(bytes, view, this.lattice.offsetOf(first + i) - start, this.form);
      values[i] = Number(value);
      if (typeof value === 'bigint') exact.push(value);
    }
    return { first, values, exact: this.whole ? exact : undefined };
  }
}
