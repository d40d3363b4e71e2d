import { integerRange } from '../types/encode';
import { SCALARS, type ScalarId } from '../types/scalars';
import type { ByteOrder } from '../types/type';
import { KernelLender, type Kernel } from './kernel';

interface Functions {
  integers(from: number, end: number, to: number, size: number, big: boolean, least: bigint, most: bigint): number;
  floats(from: number, end: number, to: number, size: number, big: boolean, mark: number): number;
}

const [CLASSES, POWERS, TEXT] = [256, 512, 1024];
const [SPACE, DELIMITER] = [1, 2];
const MOST_TEXT = 2 ** 21;
const OUTPUT = TEXT + MOST_TEXT + 64;
/** A byte that UTF-8 never holds. */
const NO_MARK = 0xff;

/** Two bytes of text make at most eight of output. */
export const parseKernels = new KernelLender<Functions>('parse', OUTPUT + 4 * MOST_TEXT + 64);

export interface NumberSyntax {
  readonly spaces: string;
  /** One of these may follow a number. */
  readonly delimiters: string;
  /** Absent when fractions are left to the caller. */
  readonly mark?: string;
}

/** Reads runs of plain decimal numbers from the bytes of a text. */
export class NumberScanner {
  /** Where the last `scan` stopped. */
  position = 0;
  private end = TEXT;
  private readonly memory: Uint8Array;
  private readonly outputEnd: Uint32Array;
  private readonly run: (from: number) => number;

  static reads(scalar: ScalarId): boolean {
    return SCALARS[scalar].kind === 'float' ? scalar === 'f32' || scalar === 'f64' : SCALARS[scalar].size <= 8;
  }

  constructor({ call, memory }: Kernel<Functions>, scalar: ScalarId, order: ByteOrder, syntax: NumberSyntax) {
    this.memory = new Uint8Array(memory);
    this.outputEnd = new Uint32Array(memory, 0, 1);
    const classes = this.memory.subarray(CLASSES, POWERS).fill(0);
    for (const space of syntax.spaces) classes[space.charCodeAt(0)] = SPACE;
    for (const delimiter of syntax.delimiters) classes[delimiter.charCodeAt(0)] = DELIMITER;
    new Float64Array(memory, POWERS).set(Array.from({ length: 23 }, (_, i) => Number(`1e${i}`)));
    const { size, kind } = SCALARS[scalar];
    const big = order === 'big';
    const mark = syntax.mark?.charCodeAt(0) ?? NO_MARK;
    const { least } = integerRange(kind === 'signed', size * 8);
    const { most } = integerRange(kind === 'signed' || size === 8, size * 8);
    this.run =
      kind === 'float'
        ? (from) => call.floats(from, this.end, OUTPUT, size, big, mark)
        : (from) => call.integers(from, this.end, OUTPUT, size, big, least, most);
  }

  /** False when the text is too long. */
  load(text: Uint8Array): boolean {
    if (text.length > MOST_TEXT) return false;
    this.memory.set(text, TEXT);
    this.end = TEXT + text.length;
    this.memory[this.end] = 0x20;
    return true;
  }

  /** The bytes of the numbers from `position` on, valid until the next call. */
  scan(position: number): Uint8Array | undefined {
    this.position = this.run(TEXT + position) - TEXT;
    return this.outputEnd[0] > OUTPUT ? this.memory.subarray(OUTPUT, this.outputEnd[0]) : undefined;
  }
}
