import { KernelLender, type Kernel } from '../../kernels/kernel';
import { viewOf } from '../../types/codec';
import { bitLength } from '../../types/floats';

/** See `assembly/decimal.ts`. */
interface Digits {
  double(to: number, value: number): number;
  narrow(to: number, bits: number, exponentBits: number, fractionBits: number): number;
  integer(to: number, high: number, low: number, signed: boolean): number;
}

const [LEAST_POWER, GREATEST_POWER] = [-292, 324];
const START = 16 * (GREATEST_POWER - LEAST_POWER + 1);
const FULL = START + 512 * 1024;

/** The most that may be added between two looks at `isFull`. */
export const LONGEST_STEP = 256 * 1024;

const KERNELS = new KernelLender<Digits>('decimal', FULL + 4 * LONGEST_STEP);
const encoder = new TextEncoder();

/** Gathers output without waiting, in the memory of the kernel that writes digits. */
export class Output {
  readonly digits: Digits;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Where the next byte goes. */
  at = START;
  /** About how far into the input the output has come. */
  consumed = 0;

  static lend<Result>(work: (out: Output) => Promise<Result>): Promise<Result> {
    return KERNELS.lend((kernel) => work(new Output(kernel)));
  }

  private constructor({ call, memory }: Kernel<Digits>) {
    this.digits = call;
    this.bytes = new Uint8Array(memory);
    this.view = viewOf(this.bytes);
    if (this.view.getBigUint64(0) === 0n) fillPowers(this.view);
  }

  get isFull(): boolean {
    return this.at >= FULL;
  }

  /** What has been gathered, which holds until more is added. */
  take(): Uint8Array {
    const gathered = this.bytes.subarray(START, this.at);
    this.at = START;
    return gathered;
  }

  text(text: string): void {
    const { bytes, at } = this;
    for (let i = 0; i < text.length; i++) {
      const code = text.charCodeAt(i);
      if (code >= 0x80) {
        this.at += encoder.encodeInto(text, bytes.subarray(at)).written;
        return;
      }
      bytes[at + i] = code;
    }
    this.at += text.length;
  }

  copy(from: Uint8Array, start: number, end: number): void {
    // For a few bytes, a loop is faster than making a view.
    if (end - start > 64) this.bytes.set(from.subarray(start, end), this.at);
    else for (let i = start; i < end; i++) this.bytes[this.at + i - start] = from[i];
    this.at += end - start;
  }
}

function fillPowers(view: DataView): void {
  for (let power = LEAST_POWER; power <= GREATEST_POWER; power++) {
    const ten = 10n ** BigInt(Math.abs(power));
    const length = BigInt(bitLength(ten));
    const [above, below] = power < 0 ? [1n << (length + 127n), ten] : [ten << 128n, 1n << length];
    const leading = (above + below - 1n) / below;
    view.setBigUint64(16 * (power - LEAST_POWER), leading, true);
    view.setBigUint64(16 * (power - LEAST_POWER) + 8, leading >> 64n, true);
  }
}
