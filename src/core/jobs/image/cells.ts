import type { Range } from '../../bytes/range';
import { InputError } from '../../errors';
import { readBits, readScalar, viewOf } from '../../types/codec';
import { membersOf } from '../../types/members';
import { SCALARS } from '../../types/scalars';
import type { Bits, ByteOrder, FixedType, ScalarType } from '../../types/type';
import { resolvePath } from '../../values/path';
import { extentOf, type Placement } from '../../values/placement';
import { Lattice, type Axis } from '../numbers/lattice';

/** Numbers of one type whose places follow from their indices, so that any of them is reached at once. */
export interface Cells {
  readonly start: number;
  readonly type: ScalarType;
  readonly order: ByteOrder;
  /** For a bit-field, counted from the cell's first byte. */
  readonly bits?: Bits;
  /** Outermost first. The first runs over the elements. */
  readonly axes: readonly Axis[];
}

/** The numbers that `select` picks from each element. A struct of like numbers, such as a colour, is one more axis. */
export function cellsOf(element: FixedType, placement: Placement, select: string, fileSize: number): Cells {
  const { field, slices } = resolvePath(element, select);
  const axes = [{ count: extentOf(element, placement, fileSize).count, stride: element.size }, ...slices];
  let { type } = field;
  while (type.kind !== 'scalar') {
    const inner = type.kind === 'array' ? { type: type.element, count: type.count } : likeMembers(type);
    if (!inner) throw new InputError(`${type.name} is not made of numbers of one type. Choose one of its fields.`);
    axes.push({ count: inner.count, stride: inner.type.size });
    type = inner.type;
  }
  const bits = field.bits && { ...field.bits, offset: field.bits.offset - field.offset * 8 };
  return { start: placement.start + field.offset, type, order: type.order ?? placement.order, bits, axes };
}

/** The members of a struct that is laid out as an array of scalars would be. */
export function likeMembers(record: FixedType): { type: ScalarType; count: number } | undefined {
  const members = record.kind === 'record' ? membersOf(record) : [];
  const first = members.at(0)?.type;
  if (first?.kind !== 'scalar') return undefined;
  const alike = members.every(
    ({ type, offset, bits }, i) =>
      type.kind === 'scalar' &&
      type.scalar === first.scalar &&
      type.order === first.order &&
      !bits &&
      offset === i * first.size,
  );
  return alike ? { type: first, count: members.length } : undefined;
}

export function cellCount({ axes }: Cells): number {
  return axes.reduce((product, { count }) => product * count, 1);
}

export function cellSize({ type, bits }: Cells): number {
  return bits ? Math.ceil((bits.offset + bits.width) / 8) : type.size;
}

export function latticeOf(cells: Cells): Lattice {
  return new Lattice(cells.start, cells.axes, cellSize(cells));
}

export function cellRange(cells: Cells, index: number): Range {
  const start = latticeOf(cells).offsetOf(index);
  return { start, end: start + cellSize(cells) };
}

/** The cell at a byte of the file, or the nearest one in the same element. */
export function cellAt(cells: Cells, offset: number, elementsStart: number): number | undefined {
  const { count, stride } = cells.axes[0];
  const element = Math.floor((offset - elementsStart) / stride);
  if (!(element >= 0 && element < count)) return undefined;
  return Math.max(element * (cellCount(cells) / count), latticeOf(cells).countUpTo(offset) - 1);
}

/** Gives the cell at a place in `bytes` as the nearest double. */
export function cellReader(cells: Cells, bytes: Uint8Array): (at: number) => number {
  const { type, order, bits } = cells;
  const { kind, size } = SCALARS[type.scalar];
  if (bits) return (at) => Number(readBits(bytes.subarray(at), bits, order, kind === 'signed'));
  const view = viewOf(bytes);
  const read = (at: number) => Number(readScalar(view, at, type.scalar, order));
  if (kind !== 'float' || size !== 2) return read;
  // Half floats are slow to decode, and there are few of them.
  const known = new Array<number | undefined>(2 ** 16);
  return (at) => (known[view.getUint16(at)] ??= read(at));
}
