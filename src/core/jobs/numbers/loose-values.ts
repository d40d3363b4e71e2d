import type { Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { AREAS, type NumberKernel } from '../../kernels/numbers';
import { viewOf, type ScalarValue } from '../../types/codec';
import type { Located } from './answers';
import { locateNumber, readNumber, type NumberForm } from './number-form';
import type { Block } from './value-source';

const WINDOW_BYTES = 64 * 1024;

interface Collected {
  first: number;
  readonly values: ScalarValue[];
  readonly starts: number[];
  /** For a varint, its length. */
  readonly forms: (NumberForm | number)[];
}

const nothing = (): Collected => ({ first: 0, values: [], starts: [], forms: [] });

/** Makes blocks of values that have consecutive indices, but lie in the file in no pattern. */
export class LooseValues {
  private collected = nothing();
  private readonly buffer = new Uint8Array(WINDOW_BYTES);
  private readonly view = viewOf(this.buffer);
  private window: Range = { start: 0, end: 0 };

  constructor(
    private readonly snapshot: Snapshot,
    private readonly kernel: NumberKernel,
  ) {}

  get count(): number {
    return this.collected.values.length;
  }

  /** Whether `add` can take this value without a `moveTo`. */
  holds(offset: number, { size }: NumberForm): boolean {
    return offset >= this.window.start && offset + size <= this.window.end;
  }

  async moveTo(start: number): Promise<void> {
    const end = Math.min(start + WINDOW_BYTES, this.snapshot.size);
    await this.snapshot.readInto(this.buffer.subarray(0, end - start), start);
    this.window = { start, end };
  }

  add(index: number, offset: number, form: NumberForm): void {
    this.push(index, offset, form, readNumber(this.buffer, this.view, offset - this.window.start, form));
  }

  addKnown(index: number, { start, end }: Range, value: bigint): void {
    this.push(index, start, end - start, value);
  }

  takeBlock(): Block {
    const { collected } = this;
    this.collected = nothing();
    const values = new Float64Array(this.kernel.memory, AREAS.values, collected.values.length);
    let isRounded = false;
    collected.values.forEach((value, i) => {
      values[i] = Number(value);
      isRounded ||= typeof value === 'bigint' && !Number.isSafeInteger(values[i]);
    });
    const exact = isRounded ? collected.values.map(BigInt) : undefined;
    return { first: collected.first, values, exact, locate: (value) => this.locate(collected, value) };
  }

  private push(index: number, start: number, form: NumberForm | number, value: ScalarValue): void {
    const { collected } = this;
    if (collected.values.push(value) === 1) collected.first = index;
    collected.starts.push(start);
    collected.forms.push(form);
  }

  private async locate({ first, values, starts, forms }: Collected, wanted: ScalarValue): Promise<Located> {
    // Unlike ===, these compare a bigint with a number.
    const i = values.findIndex((value) => (value <= wanted && value >= wanted) || Object.is(value, wanted));
    const [index, start, form] = [first + i, starts[i], forms[i]];
    if (typeof form !== 'number') return locateNumber(this.snapshot, index, start, form);
    return { index, range: { start, end: start + form }, value: Number(values[i]), text: String(values[i]) };
  }
}
