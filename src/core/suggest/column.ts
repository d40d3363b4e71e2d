import { readScalar, viewOf } from '../types/codec';
import { SCALARS, type ScalarId } from '../types/scalars';
import type { ByteOrder } from '../types/type';
import type { Block } from './sample';

/** One number of every record, or `repeat` adjacent ones. */
export interface Column {
  readonly offset: number;
  readonly scalar: ScalarId;
  readonly order: ByteOrder;
  readonly repeat?: number;
}

/** Where the records lie. */
export interface Rows {
  readonly start: number;
  readonly stride: number;
}

export interface ColumnValues {
  /** Neighbours in the file, one run for each block of the sample. */
  readonly runs: readonly (readonly number[])[];
  /** Taken from every 64-bit integer, so that large ones that lie close together stay exact. */
  readonly base: number;
}

const MAX_VALUES = 512;
const halves = new Map<ScalarId, Float32Array>();

export function valuesOf(sample: readonly Block[], { start, stride }: Rows, column: Column): ColumnValues {
  const { offset, scalar, order, repeat = 1 } = column;
  const { size, kind } = SCALARS[scalar];
  const table = kind === 'float' && size === 2 ? halfTable(scalar) : undefined;
  const most = MAX_VALUES / sample.length;
  let base: bigint | undefined;
  const runs = sample.map((block) => {
    const view = viewOf(block.bytes);
    const run: number[] = [];
    const firstRow = Math.max(0, Math.floor((block.start - start) / stride));
    for (let row = start + firstRow * stride + offset - block.start; row < view.byteLength; row += stride) {
      for (let i = Math.max(0, Math.ceil(-row / size)); i < repeat; i++) {
        const at = row + i * size;
        if (at + size > view.byteLength || run.length >= most) return run;
        const value = table ? table[view.getUint16(at, order === 'little')] : readScalar(view, at, scalar, order);
        run.push(typeof value === 'bigint' ? Number(value - (base ??= value)) : value);
      }
    }
    return run;
  });
  return { runs, base: Number(base ?? 0) };
}

/** The codec reads 16-bit floats exactly, and too slowly to do so for every offset of every stride. */
function halfTable(scalar: ScalarId): Float32Array {
  let table = halves.get(scalar);
  if (table) return table;
  const view = new DataView(new ArrayBuffer(2));
  table = Float32Array.from({ length: 2 ** 16 }, (_, bits) => {
    view.setUint16(0, bits);
    return Number(readScalar(view, 0, scalar, 'big'));
  });
  halves.set(scalar, table);
  return table;
}
