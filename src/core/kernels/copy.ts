import { KernelLender, type Kernel } from './kernel';

/** The values of `Form` in `assembly/copy.ts`. */
export const FORM = { unsigned: 0, signed: 1, f16: 2, bf16: 3, f32: 4, f64: 5 } as const;

type Rows = [from: number, fromStep: number, to: number, toStep: number, count: number];

/** See `assembly/copy.ts`. */
interface Functions {
  copyRows(...args: [...Rows, size: number]): void;
  swapRows(...args: [...Rows, width: number]): void;
  zeroRows(to: number, toStep: number, count: number, size: number): void;
  moveBits(...args: [...Rows, shift: number, mask: number, factor: number]): void;
  castRows(
    ...args: [
      ...Rows,
      ...source: [form: number, big: boolean, lead: number, width: number],
      ...target: [form: number, big: boolean, size: number],
      clamp: boolean,
    ]
  ): number;
}

export type CopyKernel = Kernel<Functions>;

/** The most that one area holds. Pages that are never touched take no memory. */
export const AREA_BYTES = 2 * 1024 * 1024;

/** Addresses. A load may pass the end of an input, so the output comes last. */
export const AREAS = { inputs: [0, AREA_BYTES], output: 2 * AREA_BYTES } as const;

export const copyKernels = new KernelLender<Functions>('copy', 3 * AREA_BYTES);
