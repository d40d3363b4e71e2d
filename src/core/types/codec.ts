import { doubleText, floatText, singleText } from './float-text';
import { FLOAT_FORMATS, splitDoubleDouble, splitFloat, toNumber, type ExactFloat } from './floats';
import { SCALARS, type ScalarId } from './scalars';
import type { Bits, ByteOrder } from './type';

/** Integers of 64 bits or more are `bigint`. Floats wider than a double are rounded to one; `scalarText` is exact. */
export type ScalarValue = number | bigint;

type Reader = (view: DataView, at: number, little: boolean) => ScalarValue;

const u24 = (view: DataView, at: number, little: boolean) =>
  little ? view.getUint16(at, true) | (view.getUint8(at + 2) << 16) : (view.getUint16(at) << 8) | view.getUint8(at + 2);

const viaExact =
  (scalar: ExactScalar): Reader =>
  (view, at, little) =>
    toNumber(readExact(view, at, scalar, little));

const READERS: Record<ScalarId, Reader> = {
  u8: (view, at) => view.getUint8(at),
  i8: (view, at) => view.getInt8(at),
  u16: (view, at, little) => view.getUint16(at, little),
  i16: (view, at, little) => view.getInt16(at, little),
  u24,
  i24: (view, at, little) => (u24(view, at, little) << 8) >> 8,
  u32: (view, at, little) => view.getUint32(at, little),
  i32: (view, at, little) => view.getInt32(at, little),
  u64: (view, at, little) => view.getBigUint64(at, little),
  i64: (view, at, little) => view.getBigInt64(at, little),
  u128: (view, at, little) => readUnsigned(view, at, 16, little),
  i128: (view, at, little) => BigInt.asIntN(128, readUnsigned(view, at, 16, little)),
  f32: (view, at, little) => view.getFloat32(at, little),
  f64: (view, at, little) => view.getFloat64(at, little),
  f16: viaExact('f16'),
  bf16: viaExact('bf16'),
  f80: viaExact('f80'),
  f128: viaExact('f128'),
  f64x2: viaExact('f64x2'),
};

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

export function readScalar(view: DataView, at: number, scalar: ScalarId, order: ByteOrder): ScalarValue {
  return READERS[scalar](view, at, order === 'little');
}

/** Every digit of an integer; a float in the shortest form that reads back to the same bits. */
export function scalarText(view: DataView, at: number, scalar: ScalarId, order: ByteOrder): string {
  const little = order === 'little';
  if (scalar === 'f32') return singleText(view.getFloat32(at, little));
  if (scalar === 'f64') return doubleText(view.getFloat64(at, little));
  if (isExactScalar(scalar)) return floatText(readExact(view, at, scalar, little));
  return String(READERS[scalar](view, at, little));
}

/** A bit-field, with `bits.offset` counted from `bytes[0]`. */
export function readBits(bytes: Uint8Array, bits: Bits, order: ByteOrder, signed: boolean): bigint {
  const { first, length, shift } = spanOf(bits, order);
  const raw = readUnsigned(viewOf(bytes), first, length, order === 'little') >> shift;
  return signed ? BigInt.asIntN(bits.width, raw) : BigInt.asUintN(bits.width, raw);
}

/** Stores the low bits of `value` and leaves every other bit as it is. */
export function writeBits(bytes: Uint8Array, bits: Bits, order: ByteOrder, value: bigint): void {
  const { first, length, shift } = spanOf(bits, order);
  const little = order === 'little';
  const mask = ((1n << BigInt(bits.width)) - 1n) << shift;
  const merged = (readUnsigned(viewOf(bytes), first, length, little) & ~mask) | ((value << shift) & mask);
  for (let i = 0; i < length; i++) {
    bytes[first + (little ? i : length - 1 - i)] = Number(BigInt.asUintN(8, merged >> BigInt(8 * i)));
  }
}

/** An unsigned integer of any length. */
export function readUnsigned(view: DataView, at: number, length: number, little: boolean): bigint {
  let value = 0n;
  for (let i = 0; i < length; i++) value = (value << 8n) | BigInt(view.getUint8(at + (little ? length - 1 - i : i)));
  return value;
}

function spanOf({ offset, width }: Bits, order: ByteOrder): { first: number; length: number; shift: bigint } {
  const lead = offset % 8;
  const length = Math.ceil((lead + width) / 8);
  return { first: (offset - lead) / 8, length, shift: BigInt(order === 'little' ? lead : length * 8 - lead - width) };
}

type ExactScalar = keyof typeof FLOAT_FORMATS | 'f64x2';

function isExactScalar(scalar: ScalarId): scalar is ExactScalar {
  return SCALARS[scalar].kind === 'float';
}

function readExact(view: DataView, at: number, scalar: ExactScalar, little: boolean): ExactFloat | number {
  if (scalar === 'f64x2') return splitDoubleDouble(view.getBigUint64(at, little), view.getBigUint64(at + 8, little));
  return splitFloat(readUnsigned(view, at, SCALARS[scalar].size, little), FLOAT_FORMATS[scalar]);
}
