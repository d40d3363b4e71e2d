import { KernelLender, type Kernel } from './kernel';

/** The values of `Reading` in `assembly/numbers.ts`. */
export const READING = { small: 0, large: 1, f16: 2, bf16: 3, f32: 4, f64: 5 } as const;

/** See `assembly/numbers.ts`. */
interface Functions {
  gather(
    ...args: [
      ...addresses: [from: number, to: number, exact: number],
      ...shape: [count: number, stride: number, left: number, row: number, gap: number],
      ...form: [reading: number, signed: boolean, big: boolean, lead: number, width: number],
    ]
  ): void;
  gatherDense(
    from: number,
    to: number,
    count: number,
    reading: number,
    signed: boolean,
    big: boolean,
    size: number,
  ): void;
  sumsOfSingles(at: number, count: number, origin: number): void;
  sumsOfDoubles(at: number, count: number, origin: number): void;
  keepFinite(from: number, count: number, size: number, to: number, scale: number): number;
  rebase(from: number, count: number, signed: boolean, to: number): void;
  tally(
    from: number,
    count: number,
    size: number,
    low: number,
    high: number,
    edges: number,
    counts: number,
    bins: number,
  ): void;
}

export type NumberKernel = Kernel<Functions>;

/** A block stays in a core's own cache between being read and being summed. */
export const BLOCK_BYTES = 512 * 1024;
export const BLOCK_VALUES = 128 * 1024;
export const MOST_BINS = 64 * 1024;

/** Room for a block of doubles, and for the whole vectors that a kernel loads and stores past its end. */
const AREA_BYTES = BLOCK_VALUES * 8 + 64;
const area = (index: number) => 64 + index * AREA_BYTES;

/** Addresses in the kernel's memory. */
export const AREAS = {
  results: 0,
  bytes: area(0),
  values: area(1),
  exact: area(2),
  scratch: area(3),
  edges: area(4),
  counts: area(5),
} as const;

export const NUMBER_KERNELS = new KernelLender<Functions>('numbers', area(6));
