import { viewOf } from '../../types/codec';
import type { BitMove, Plan } from './copy-plan';

/** A sequence passes over its rows once for each part, so it takes as many at a time as stay in the fastest cache. */
const TILE = 16 * 1024;
/** From this length on, the engine's own copy repays the cost of calling it. */
const LONG_COPY = 192;

/** `count` places in the input, and the places in the output that they go to. All are byte offsets in one block. */
interface Rows {
  readonly from: number;
  readonly fromStride: number;
  readonly to: number;
  readonly toStride: number;
  readonly count: number;
}

/**
 * Carries out `plan` for `count` elements that lie `stride` apart. It works by column: each step of the plan is one
 * tight loop over many elements.
 */
export function applyPlan(plan: Plan, input: Uint8Array, output: Uint8Array, count: number, stride: number): void {
  apply(plan, viewOf(input), viewOf(output), { from: 0, fromStride: stride, to: 0, toStride: plan.size, count });
}

function apply(plan: Plan, input: DataView, output: DataView, rows: Rows): void {
  const { from, fromStride, to, toStride, count } = rows;
  switch (plan.kind) {
    case 'words': {
      const { width, size } = plan;
      if (width === 1) return copyRows(size, input, output, rows);
      return unfold(rows, size / width, width, width, (column) => swapRows(width, input, output, column));
    }
    case 'repeat':
      return unfold(rows, plan.count, plan.stride, plan.body.size, (column) => apply(plan.body, input, output, column));
    case 'bits':
      for (let row = 0; row < count; row++) {
        for (let i = 0; i < plan.size; i++) output.setUint8(to + row * toStride + i, 0);
      }
      for (const move of plan.moves) moveBits(move, input, output, rows);
      return;
    case 'sequence': {
      const tile = Math.max(64, Math.floor(TILE / fromStride));
      for (let row = 0; row < count; row += tile) {
        let at = to + row * toStride;
        for (const { offset, plan: part } of plan.parts) {
          const start = from + row * fromStride + offset;
          apply(part, input, output, rowsOf(start, fromStride, at, toStride, Math.min(tile, count - row)));
          at += part.size;
        }
      }
    }
  }
}

function rowsOf(from: number, fromStride: number, to: number, toStride: number, count: number): Rows {
  return { from, fromStride, to, toStride, count };
}

/** Visits `inner` items in each row, along whichever of the two directions makes the longer loop. */
function unfold(rows: Rows, inner: number, fromStep: number, toStep: number, visit: (items: Rows) => void): void {
  const { from, fromStride, to, toStride, count } = rows;
  if (inner > count) {
    for (let i = 0; i < count; i++) visit(rowsOf(from + i * fromStride, fromStep, to + i * toStride, toStep, inner));
  } else {
    for (let i = 0; i < inner; i++) visit(rowsOf(from + i * fromStep, fromStride, to + i * toStep, toStride, count));
  }
}

// Floats move as integers throughout, since passing through a float may change a NaN's bits.
function copyRows(size: number, input: DataView, output: DataView, rows: Rows): void {
  const { from, fromStride, to, toStride, count } = rows;
  if (size >= LONG_COPY) {
    const target = new Uint8Array(output.buffer, output.byteOffset, output.byteLength);
    for (let i = 0; i < count; i++) {
      target.set(new Uint8Array(input.buffer, input.byteOffset + from + i * fromStride, size), to + i * toStride);
    }
    return;
  }
  const whole = size - (size % 4);
  unfold(rows, whole / 4, 4, 4, (column) => move32(input, output, column, true));
  for (let i = whole; i < size; i++) move8(input, output, rowsOf(from + i, fromStride, to + i, toStride, count));
}

/** Reverses a word of any width by mirroring the places of its pieces, and reversing each piece. */
function swapRows(width: number, input: DataView, output: DataView, rows: Rows): void {
  const { from, fromStride, to, toStride, count } = rows;
  if (width === 2) return swap16(input, output, rows);
  const piece = width % 4 === 0 ? 4 : 1;
  for (let i = 0; i < width; i += piece) {
    const column = rowsOf(from + i, fromStride, to + width - piece - i, toStride, count);
    if (piece === 4) move32(input, output, column, false);
    else move8(input, output, column);
  }
}

function move8(input: DataView, output: DataView, { from, fromStride, to, toStride, count }: Rows): void {
  for (let i = 0; i < count; i++, from += fromStride, to += toStride) output.setUint8(to, input.getUint8(from));
}

function swap16(input: DataView, output: DataView, { from, fromStride, to, toStride, count }: Rows): void {
  for (let i = 0; i < count; i++, from += fromStride, to += toStride) output.setInt16(to, input.getInt16(from, true));
}

function move32(input: DataView, output: DataView, rows: Rows, keepOrder: boolean): void {
  const { fromStride, toStride, count } = rows;
  for (let i = 0, { from, to } = rows; i < count; i++, from += fromStride, to += toStride) {
    output.setInt32(to, input.getInt32(from, true), keepOrder);
  }
}

function moveBits(move: BitMove, input: DataView, output: DataView, { fromStride, toStride, ...rows }: Rows): void {
  const { shift, mask, factor } = move;
  let from = rows.from + move.from;
  let to = rows.to + move.to;
  for (let i = 0; i < rows.count; i++, from += fromStride, to += toStride) {
    output.setUint8(to, output.getUint8(to) | (((input.getUint8(from) >> shift) & mask) * factor));
  }
}
