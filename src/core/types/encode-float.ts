import { bitLength, FLOAT_FORMATS, splitFloat, toNumber, type FloatFormat } from './floats';

export type FloatScalar = keyof typeof FLOAT_FORMATS | 'f64x2';

/** A finite value, exactly: `top / bottom`. */
export interface Ratio {
  readonly negative: boolean;
  readonly top: bigint;
  readonly bottom: bigint;
}

/** `mantissa * base^exponent`. */
export function ratioOf(negative: boolean, mantissa: bigint, base: bigint, exponent: number): Ratio {
  const scale = base ** BigInt(Math.abs(exponent));
  return exponent < 0 ? { negative, top: mantissa, bottom: scale } : { negative, top: mantissa * scale, bottom: 1n };
}

/** The bits of the nearest float, ties to even; undefined when a finite value is too large. */
export function roundToFloat(value: Ratio | number, format: FloatFormat): bigint | undefined {
  const { exponentBits, fractionBits, explicitOne } = format;
  const stored = BigInt(fractionBits + (explicitOne ? 1 : 0));
  const one = 1n << BigInt(fractionBits);
  const highest = 2 ** exponentBits - 1;
  const pack = (negative: boolean, biased: number, mantissa: bigint) =>
    (BigInt(biased + (negative ? highest + 1 : 0)) << stored) | (explicitOne ? mantissa : mantissa & (one - 1n));
  if (typeof value === 'number') {
    if (Number.isFinite(value)) return roundToFloat(ratioOfDouble(value), format);
    return pack(value < 0, highest, Number.isNaN(value) ? one | (one >> 1n) : one);
  }
  if (value.top === 0n) return pack(value.negative, 0, 0n);
  const bias = 2 ** (exponentBits - 1) - 1;
  const scaled = (bits: number) =>
    bits < 0 ? [value.top << BigInt(-bits), value.bottom] : [value.top, value.bottom << BigInt(bits)];
  const guess = bitLength(value.top) - bitLength(value.bottom);
  const [above, below] = scaled(guess);
  let exponent = Math.max(above < below ? guess - 1 : guess, 1 - bias);
  const [top, bottom] = scaled(exponent - fractionBits);
  let mantissa = top / bottom;
  if (2n * (top % bottom) + (mantissa & 1n) > bottom) mantissa++;
  if (mantissa === 2n * one) [mantissa, exponent] = [one, exponent + 1];
  return exponent > bias ? undefined : pack(value.negative, mantissa < one ? 0 : exponent + bias, mantissa);
}

/** The bits of the double nearest to the value, and of the double nearest to the rest. */
export function roundToDoubleDouble(value: Ratio | number): [bigint, bigint] | undefined {
  const high = roundToFloat(value, FLOAT_FORMATS.f64);
  if (high === undefined) return undefined;
  if (typeof value === 'number') return [high, 0n];
  const first = ratioOfDouble(toNumber(splitFloat(high, FLOAT_FORMATS.f64)));
  const rest = value.top * first.bottom - first.top * value.bottom;
  const negative = rest !== 0n && rest < 0n !== value.negative;
  const low = { negative, top: rest < 0n ? -rest : rest, bottom: value.bottom * first.bottom };
  return [high, roundToFloat(low, FLOAT_FORMATS.f64)!];
}

function ratioOfDouble(value: number): Ratio {
  const float = splitFloat(new BigUint64Array(Float64Array.of(value).buffer)[0], FLOAT_FORMATS.f64);
  if (typeof float === 'number') return { negative: Object.is(value, -0), top: 0n, bottom: 1n };
  return ratioOf(float.negative, float.mantissa, 2n, float.exponent);
}
