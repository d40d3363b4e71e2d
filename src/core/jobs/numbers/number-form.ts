import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { readBits, readScalar, scalarText, viewOf, type ScalarValue } from '../../types/codec';
import { SCALARS, type ScalarId } from '../../types/scalars';
import type { Bits, ByteOrder, FixedType } from '../../types/type';
import { resolvePath } from '../../values/path';
import { extentOf } from '../../values/placement';
import type { Series } from '../../values/series';
import type { Located } from './answers';
import { Lattice, type Axis } from './lattice';

/** How one number is stored. */
export interface NumberForm {
  readonly scalar: ScalarId;
  readonly order: ByteOrder;
  /** The bytes that it touches. */
  readonly size: number;
  /** Counted from its first byte. */
  readonly bits?: Bits;
}

/** The numbers that a path picks from one element: the first one's offset, and the arrays that they lie in. */
export interface PickedNumbers {
  readonly form: NumberForm;
  readonly offset: number;
  readonly axes: readonly Axis[];
}

export function pickNumbers(element: FixedType, select: string, order: ByteOrder): PickedNumbers {
  const { field, slices } = resolvePath(element, select);
  const axes = [...slices];
  let { type } = field;
  for (; type.kind === 'array'; type = type.element) axes.push({ count: type.count, stride: type.element.size });
  if (type.kind !== 'scalar') throw notNumbers(select, field.type.name, type.kind === 'record');
  const bits = field.bits && { offset: field.bits.offset % 8, width: field.bits.width };
  const size = bits ? Math.ceil((bits.offset + bits.width) / 8) : SCALARS[type.scalar].size;
  return { form: { scalar: type.scalar, order: type.order ?? order, size, bits }, offset: field.offset, axes };
}

/** Where the numbers of a series lie, whose `type` is fixed. */
export function placeNumbers(
  type: FixedType,
  { placement, select }: Series,
  fileSize: number,
): { form: NumberForm; lattice: Lattice } {
  const { form, offset, axes } = pickNumbers(type, select, placement.order);
  const elements = { count: extentOf(type, placement, fileSize).count, stride: type.size };
  return { form, lattice: new Lattice(placement.start + offset, [elements, ...axes], form.size) };
}

export function notNumbers(select: string, typeName: string, hasFields: boolean): InputError {
  const subject = select ? `${select} (${typeName})` : typeName;
  return new InputError(`${subject} is not a number or an array of numbers.${hasFields ? ' Select one field.' : ''}`);
}

export function readNumber(bytes: Uint8Array, view: DataView, at: number, form: NumberForm): ScalarValue {
  const { scalar, order, bits } = form;
  if (!bits) return readScalar(view, at, scalar, order);
  return readBits(bytes.subarray(at), bits, order, SCALARS[scalar].kind === 'signed');
}

export async function locateNumber(
  snapshot: Snapshot,
  index: number,
  start: number,
  form: NumberForm,
): Promise<Located> {
  const range = { start, end: start + form.size };
  const bytes = await snapshot.read(range);
  const value = readNumber(bytes, viewOf(bytes), 0, form);
  const text = form.bits ? String(value) : scalarText(viewOf(bytes), 0, form.scalar, form.order);
  return { index, range, value: Number(value), text };
}
