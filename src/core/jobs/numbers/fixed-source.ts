import type { Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { AREAS, BLOCK_BYTES, BLOCK_VALUES, READING, type NumberKernel } from '../../kernels/numbers';
import { viewOf, type ScalarValue } from '../../types/codec';
import { SCALARS } from '../../types/scalars';
import type { Located } from './answers';
import type { Lattice } from './lattice';
import { locateNumber, readNumber, type NumberForm } from './number-form';
import { indexIn, type Values, type ValueSource, type Visit } from './value-source';

/** Past this distance between values, a read for each costs less than reading what lies between. */
const FAR_BYTES = 32 * 1024;
/** The widest integers that every f32 and every f64 can hold. */
const SINGLE_BITS = 24;
const DOUBLE_BITS = 53;

/** Values whose places are known by arithmetic. */
export class FixedSource implements ValueSource {
  readonly whole: boolean;
  private readonly width: number;
  private readonly signed: boolean;
  /** Absent for what the kernel cannot read, which is anything that touches more than 8 bytes. */
  private readonly reading?: number;

  constructor(
    private readonly snapshot: Snapshot,
    readonly known: Lattice,
    private readonly form: NumberForm,
    private readonly kernel: NumberKernel,
    private readonly blockValues = BLOCK_VALUES,
  ) {
    const { kind } = SCALARS[form.scalar];

    this.whole = kind !== 'float';
    this.signed = kind === 'signed';
    this.width = form.bits?.width ?? form.size * 8;
    const name = this.whole ? (this.width <= SINGLE_BITS ? 'small' : 'large') : form.scalar;
    if (form.size <= 8) this.reading = READING[name as keyof typeof READING];
  }

  count(): Promise<number> {
    return Promise.resolve(this.known.count);
  }

  async read(span: Range, visit: Visit): Promise<void> {
    const { known, form } = this;
    const most = known.axes[0].stride > FAR_BYTES ? 1 : this.blockValues;
    for (let next = span.start; next < Math.min(span.end, known.count);) {
      const first = next;
      const end = Math.min(span.end, first + most, known.countUpTo(known.offsetOf(first) + BLOCK_BYTES - form.size));
      const { values, exact } = await this.load(first, end);
      if (visit({ first, values, exact, locate: (value) => this.locate(value, first, end) })) return;
      next = end;
    }
  }

  async at(index: number): Promise<Located | undefined> {
    if (index >= this.known.count) return undefined;
    return locateNumber(this.snapshot, index, this.known.offsetOf(index), this.form);
  }

  near(offset: number): Promise<Located | undefined> {
    return this.at(this.known.countUpTo(offset - this.form.size));
  }

  private async locate(value: ScalarValue, first: number, end: number): Promise<Located> {
    const index = indexIn(await this.load(first, end), value);
    if (index < 0) throw new InputError('The file changed while it was being read. Try again once it is complete.');
    return locateNumber(this.snapshot, first + index, this.known.offsetOf(first + index), this.form);
  }

  private async load(first: number, end: number): Promise<Values> {
    const start = this.known.offsetOf(first);
    const bytes = new Uint8Array(
      this.kernel.memory,
      AREAS.bytes,
      this.known.offsetOf(end - 1) + this.form.size - start,
    );
    await this.snapshot.readInto(bytes, start);
    const count = end - first;
    return this.reading === undefined
      ? this.decode(bytes, first, count)
      : this.convert(this.reading, bytes, first, count);
  }

  private convert(reading: number, bytes: Uint8Array, first: number, count: number): Values {
    const { known: lattice, form, signed, width } = this;
    const { call, memory } = this.kernel;
    const Floats = reading === READING.large || reading === READING.f64 ? Float64Array : Float32Array;
    const big = form.order === 'big';
    if (!form.bits && bytes.length === count * form.size && reading !== READING.large && reading !== READING.f16) {
      const ready = !big && form.size === Floats.BYTES_PER_ELEMENT;
      if (!ready) call.gatherDense(AREAS.bytes, AREAS.values, count, reading, signed, big, form.size);
      return { values: new Floats(memory, ready ? AREAS.bytes : AREAS.values, count) };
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
    if (!this.whole || width <= DOUBLE_BITS) return { values };
    return { values, exact: new (signed ? BigInt64Array : BigUint64Array)(memory, AREAS.exact, count) };
  }

  private decode(bytes: Uint8Array, first: number, count: number): Values {
    const values = new Float64Array(this.kernel.memory, AREAS.values, count);
    const exact: bigint[] = [];
    const view = viewOf(bytes);
    const start = this.known.offsetOf(first);
    for (let i = 0; i < count; i++) {
      const value = readNumber(bytes, view, this.known.offsetOf(first + i) - start, this.form);
      values[i] = Number(value);
      if (typeof value === 'bigint') exact.push(value);
    }
    return { values, exact: this.whole ? exact : undefined };
  }
}
