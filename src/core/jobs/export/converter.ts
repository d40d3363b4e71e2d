import { AREAS, FORM, type CopyKernel } from '../../kernels/copy';
import { SCALARS, type ScalarId } from '../../types/scalars';
import { castExactly, Misfit } from './cast';
import type { Cast, Plan } from './copy-plan';

/** A sequence passes over its rows once for each part, so it takes as many at a time as stay in the fastest cache. */
const TILE = 16 * 1024;

/** Carries out plans in a kernel's memory. It works by column: each step is one tight loop over many elements. */
export class Converter {
  readonly memory: Uint8Array;
  private readonly call: CopyKernel['call'];

  constructor(kernel: CopyKernel) {
    this.memory = new Uint8Array(kernel.memory);
    this.call = kernel.call;
  }

  /**
   * Converts `count` elements that lie `stride` apart from the address `from`, into the output area. `offset` is where
   * they are in the file, for a `Misfit`.
   */
  convert(plan: Plan, from: number, count: number, stride: number, offset: number): void {
    if (count === 1 && plan.kind === 'repeat') return this.convert(plan.body, from, plan.count, plan.stride, offset);
    try {
      this.apply(plan, from, stride, AREAS.output, plan.size, count);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      // A later column may hold an earlier element's fault.
      const before = count > 1 ? Math.floor((error.offset - from) / stride) : 0;
      if (before > 0) this.convert(plan, from, before, stride, offset);
      error.offset += offset - from;
      throw error;
    }
  }

  private apply(plan: Plan, from: number, fromStep: number, to: number, toStep: number, count: number): void {
    const { call } = this;
    switch (plan.kind) {
      case 'words': {
        const { width, size } = plan;
        if (width === 1) return call.copyRows(from, fromStep, to, toStep, count, size);
        const inner = size / width;
        if (fromStep === size && toStep === size) return call.swapRows(from, width, to, width, count * inner, width);
        if (inner > count || size >= 64) {
          for (let i = 0; i < count; i++)
            call.swapRows(from + i * fromStep, width, to + i * toStep, width, inner, width);
        } else for (let i = 0; i < size; i += width) call.swapRows(from + i, fromStep, to + i, toStep, count, width);
        return;
      }
      case 'repeat': {
        // Along whichever of the two directions makes the longer loop.
        const { body, stride, count: inner } = plan;
        if (inner > count) {
          for (let i = 0; i < count; i++)
            this.apply(body, from + i * fromStep, stride, to + i * toStep, body.size, inner);
        } else {
          for (let i = 0; i < inner; i++)
            this.apply(body, from + i * stride, fromStep, to + i * body.size, toStep, count);
        }
        return;
      }
      case 'bits':
        call.zeroRows(to, toStep, count, plan.size);
        for (const move of plan.moves) {
          call.moveBits(from + move.from, fromStep, to + move.to, toStep, count, move.shift, move.mask, move.factor);
        }
        return;
      case 'cast':
        return this.cast(plan, from, fromStep, to, toStep, count);
      case 'zeros':
        return call.zeroRows(to, toStep, count, plan.size);
      case 'sequence': {
        const tile = Math.max(64, Math.floor(TILE / (fromStep || 1)));
        for (let row = 0; row < count; row += tile) {
          let at = to + row * toStep;
          for (const { offset, plan: part } of plan.parts) {
            this.apply(part, from + row * fromStep + offset, fromStep, at, toStep, Math.min(tile, count - row));
            at += part.size;
          }
        }
      }
    }
  }

  /** The kernel takes the numbers of up to 64 bits. What it cannot do, or stops at, is done exactly. */
  private cast(plan: Cast, from: number, fromStep: number, to: number, toStep: number, count: number): void {
    const { source, target, bits, orders, size, clamp } = plan;
    const isQuick = !plan.isText && SCALARS[source].size <= 8 && size <= 8 && plan.span <= 8;
    for (let row = 0; row < count; row++) {
      if (isQuick) {
        // prettier-ignore
        row += this.call.castRows(
          from + row * fromStep, fromStep, to + row * toStep, toStep, count - row,
          formOf(source), orders.from === 'big', bits?.offset ?? 0, bits?.width ?? plan.span * 8,
          formOf(target), orders.to === 'big', size, clamp,
        );
      }
      if (row < count) castExactly(plan, this.memory, from + row * fromStep, to + row * toStep);
    }
  }
}

function formOf(scalar: ScalarId): number {
  const { kind } = SCALARS[scalar];
  return FORM[kind === 'float' ? (scalar as keyof typeof FORM) : kind];
}
