import { InputError } from '../../errors';
import { readBits, readScalar, scalarText, viewOf, type ScalarValue } from '../../types/codec';
import { SCALARS, type ScalarId } from '../../types/scalars';
import type { Bits, ByteOrder, FixedType } from '../../types/type';
import { resolvePath } from '../../values/path';
import type { Axis } from './lattice';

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

export function notNumbers(select: string, typeName: string, hasFields: boolean): InputError {
  const subject = select ? `${select} (${typeName})` : typeName;
  return new InputError(`${subject} is not a number or an array of numbers.${hasFields ? ' Select one field.' : ''}`);
}

export function readNumber(bytes: Uint8Array, view: DataView, at: number, form: NumberForm): ScalarValue {
  const { scalar, order, bits } = form;
  if (!bits) return readScalar(view, at, scalar, order);
  return readBits(bytes.subarray(at), bits, order, SCALARS[scalar].kind === 'signed');
}

/** The nearest double and the exact text of the number that `bytes` start with. */
export function describeNumber(bytes: Uint8Array, form: NumberForm): { value: number; text: string } {
  const value = readNumber(bytes, viewOf(bytes), 0, form);
  return {
    value: Number(value),
    text: form.bits ? String(value) : scalarText(viewOf(bytes), 0, form.scalar, form.order),
  };
}
