import { HEX } from '../../text/byte-text';
import { numberText } from '../../text/leaf-text';
import { readScalar, readUnsigned } from '../../types/codec';
import { singleText } from '../../types/float-text';
import { FLOAT_FORMATS } from '../../types/floats';
import { SCALARS, type ScalarId } from '../../types/scalars';
import { emitDecimal } from './decimal';
import type { Emit, Input } from './format';
import type { Output } from './output';
import type { NumberShape } from './shape';

/** Where C has no type for a scalar, one that holds all of its values. */
export const C_TYPES: Record<ScalarId, string> = {
  u8: 'uint8_t',
  i8: 'int8_t',
  u16: 'uint16_t',
  i16: 'int16_t',
  u24: 'uint32_t',
  i24: 'int32_t',
  u32: 'uint32_t',
  i32: 'int32_t',
  u64: 'uint64_t',
  i64: 'int64_t',
  u128: 'unsigned __int128',
  i128: '__int128',
  f16: 'float',
  bf16: 'float',
  f32: 'float',
  f64: 'double',
  f80: 'long double',
  f128: 'long double',
  f64x2: 'long double',
};

/** By C type: the suffix of its literals, and the bits of its fraction where every compiler agrees on them. */
const FLOATS: Partial<Record<string, { suffix: string; fractionBits?: number }>> = {
  float: { suffix: 'f', fractionBits: 23 },
  double: { suffix: '', fractionBits: 52 },
  'long double': { suffix: 'L' },
};

/** No literal is negative, and the magnitude of the least 64-bit integer fits no signed type. */
export function cInteger(value: bigint, signed: boolean): string {
  if (!signed) return `${value}u`;
  return value === -(2n ** 63n) ? '(-9223372036854775807 - 1)' : String(value);
}

export function emitCNumber(shape: NumberShape, out: Output): Emit {
  const { type, order, bits } = shape;
  const { size, kind } = SCALARS[type.scalar];
  if (kind === 'float') return emitFloat(shape, out);
  if (type.scalar === 'u8' && !bits && !type.meaning && !type.enumerators) {
    return ({ bytes }, at) => out.text(`0x${HEX[bytes[at]]}`);
  }
  if (size < 8) return emitDecimal(shape, out);
  return ({ view }, at) => {
    const value = BigInt(numberText(view, at, type, order, bits));
    const [high, low] = [value >> 64n, value].map((half) => BigInt.asUintN(64, half));
    const wide = () => `(${C_TYPES[type.scalar]})((unsigned __int128)${high}u << 64 | ${low}u)`;
    out.text(size > 8 ? wide() : cInteger(value, kind === 'signed'));
  };
}

function emitFloat(shape: NumberShape, out: Output): Emit {
  const { type, order } = shape;
  const { suffix } = FLOATS[C_TYPES[type.scalar]]!;
  const isWidened = SCALARS[type.scalar].size < 4;
  const emit = emitDecimal(shape, out);
  return (input, at) => {
    const first = out.at;
    // The shortest digits of a narrower float would be another value as a `float`.
    if (isWidened) out.text(singleText(Number(readScalar(input.view, at, type.scalar, order))));
    else emit(input, at);
    const written = out.bytes.subarray(first, out.at);
    const last = String.fromCharCode(written[written.length - 1]);
    if (last <= '9') return out.text(written.includes(0x2e) || written.includes(0x65) ? suffix : `.0${suffix}`);
    const isNegative = written[0] === 0x2d;
    out.at = first;
    out.text(last === 'N' ? nanText(shape, input, at) : isNegative ? '-INFINITY' : 'INFINITY');
  };
}

/** Keeps the sign and the payload. */
function nanText({ type, order }: NumberShape, { view }: Input, at: number): string {
  const scalar = type.scalar === 'f64x2' ? 'f64' : (type.scalar as keyof typeof FLOAT_FORMATS);
  const { size } = SCALARS[scalar];
  const own = FLOAT_FORMATS[scalar].fractionBits;
  const { suffix, fractionBits = own } = FLOATS[C_TYPES[type.scalar]]!;
  const word = readUnsigned(view, at, size, order === 'little');
  const sign = word >> BigInt(8 * size - 1) ? '-' : '';
  const payload = BigInt.asUintN(own - 1, word) << BigInt(fractionBits - own);
  const isQuiet = (word >> BigInt(own - 1)) & 1n;
  if (payload === 0n) return `${sign}NAN`;
  return `${sign}__builtin_nan${isQuiet ? '' : 's'}${suffix.toLowerCase()}("0x${payload.toString(16)}")`;
}
