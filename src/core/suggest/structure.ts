import { readUnsigned, viewOf } from '../types/codec';
import type { ByteOrder } from '../types/type';
import type { Block } from './sample';

export const MAX_STRIDE = 512;
/** The most that leading sizes take: three of 8 bytes. */
export const LEADING_BYTES = 24;
const MIN_ROWS = 6;
const STRIDES_TRIED = 3;

/** Sizes at the start of a range whose product divides the rest of it. */
export interface LeadingCount {
  readonly scalar: 'u16' | 'u32' | 'u64';
  readonly order: ByteOrder;
  /** A count, or rows and columns. */
  readonly values: readonly number[];
  /** Of the sizes themselves. */
  readonly length: number;
  /** What the rest of the range leaves for each element. */
  readonly stride: number;
}

const COUNT_SIZES = [
  ['u64', 8],
  ['u32', 4],
  ['u16', 2],
] as const;

/** The record sizes worth a full fit: those at which bytes are most like the bytes one record before. */
export function likelyStrides(sample: readonly Block[], room: number): number[] {
  const costs = Float64Array.from({ length: 256 }, (_, step) => Math.log2(1 + Math.min(step, 256 - step)));
  const longest = Math.min(MAX_STRIDE, Math.floor(room / MIN_ROWS));
  const unlike = Array.from({ length: longest + 1 }, (_, stride) => {
    let [total, count] = [0, 0];
    for (const { bytes } of sample) {
      const end = Math.min(bytes.length, stride + 8192 / sample.length);
      for (let i = stride; i < end; i++, count++) total += costs[(bytes[i] - bytes[i - stride]) & 0xff];
    }
    return total / count;
  });
  const strides = [...unlike.keys()].slice(2);
  // Every multiple of the true stride is about as good, so a longer one must earn its length.
  const merit = (stride: number) => unlike[stride] + 0.04 * Math.log2(stride) + (room % stride === 0 ? 0 : 0.05);
  const best = strides.sort((a, b) => merit(a) - merit(b)).slice(0, 1 + STRIDES_TRIED);
  const divisors = strides.filter((stride) => best[0] % stride === 0).slice(0, 1 + STRIDES_TRIED);
  const isNew = (stride: number) => stride <= 16 || stride % best[0] !== 0;
  return [...new Set([...divisors, ...best.filter(isNew)])];
}

export function leadingCounts(head: Uint8Array, room: number): LeadingCount[] {
  const found: LeadingCount[] = [];
  for (const order of ['little', 'big'] as const) {
    for (const [scalar, size] of COUNT_SIZES) {
      for (const rank of [1, 2, 3]) {
        const length = rank * size;
        if (length > head.length || length >= room) continue;
        const read = (i: number) => Number(readUnsigned(viewOf(head), i * size, size, order === 'little'));
        const values = Array.from({ length: rank }, (_, i) => read(i));
        const stride = (room - length) / values.reduce((a, b) => a * b);
        // A 1 divides anything.
        if (Number.isInteger(stride) && values.every((value) => value > 1)) {
          found.push({ scalar, order, values, length, stride });
        }
      }
    }
  }
  return found;
}
