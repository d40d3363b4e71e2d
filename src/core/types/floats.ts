/** A binary floating-point format with a sign bit, then the exponent, then the fraction. */
export interface FloatFormat {
  readonly exponentBits: number;
  readonly fractionBits: number;
  /** The x87 format stores the leading 1 that the others imply. */
  readonly explicitOne?: boolean;
}

export const FLOAT_FORMATS = {
  f16: { exponentBits: 5, fractionBits: 10 },
  bf16: { exponentBits: 8, fractionBits: 7 },
  f32: { exponentBits: 8, fractionBits: 23 },
  f64: { exponentBits: 11, fractionBits: 52 },
  f80: { exponentBits: 15, fractionBits: 63, explicitOne: true },
  f128: { exponentBits: 15, fractionBits: 112 },
} as const satisfies Record<string, FloatFormat>;

/** A finite value other than zero: `mantissa * 2^exponent`. */
export interface ExactFloat {
  readonly negative: boolean;
  readonly mantissa: bigint;
  readonly exponent: number;
  /** At a power of two, the next smaller float is half as far away as the next larger. */
  readonly narrowBelow: boolean;
}

/** Zeros, infinities and NaN come back as numbers, since a number holds them exactly. */
export function splitFloat(bits: bigint, format: FloatFormat): ExactFloat | number {
  const { exponentBits, fractionBits, explicitOne } = format;
  const stored = fractionBits + (explicitOne ? 1 : 0);
  const negative = bits >> BigInt(stored + exponentBits) === 1n;
  const biased = Number(BigInt.asUintN(exponentBits, bits >> BigInt(stored)));
  const one = 1n << BigInt(fractionBits);
  const mantissa = BigInt.asUintN(stored, bits) | (biased > 0 && !explicitOne ? one : 0n);
  // An x87 rejects a value that has an exponent and lacks the leading 1.
  if (biased > 0 && mantissa < one) return NaN;
  if (biased === 2 ** exponentBits - 1) return mantissa !== one ? NaN : negative ? -Infinity : Infinity;
  if (mantissa === 0n) return negative ? -0 : 0;
  const exponent = Math.max(biased, 1) - (2 ** (exponentBits - 1) - 1) - fractionBits;
  return { negative, mantissa, exponent, narrowBelow: mantissa === one && biased > 1 };
}

const DOUBLE_DOUBLE_BITS = 106;

/** The sum of two doubles, given as their bits, rounded to the 106 bits that compilers give a double-double. */
export function splitDoubleDouble(highBits: bigint, lowBits: bigint): ExactFloat | number {
  const high = splitFloat(highBits, FLOAT_FORMATS.f64);
  const low = splitFloat(lowBits, FLOAT_FORMATS.f64);
  if (typeof high === 'number') return high === 0 && low !== 0 ? low : high;
  if (typeof low === 'number' && low !== 0) return low;
  const smallest = -1074;
  const scaled = (part: ExactFloat) => (part.negative ? -1n : 1n) * (part.mantissa << BigInt(part.exponent - smallest));
  const sum = scaled(high) + (typeof low === 'number' ? 0n : scaled(low));
  if (sum === 0n) return 0;
  const magnitude = sum < 0n ? -sum : sum;
  const dropped = Math.max(0, bitLength(magnitude) - DOUBLE_DOUBLE_BITS);
  const mantissa = shiftToEven(magnitude, dropped);
  const narrowBelow = dropped > 0 && (mantissa & (mantissa - 1n)) === 0n;
  return { negative: sum < 0n, mantissa, exponent: smallest + dropped, narrowBelow };
}

/** The nearest double. */
export function toNumber(float: ExactFloat | number): number {
  if (typeof float === 'number') return float;
  const dropped = Math.max(0, bitLength(float.mantissa) - 53, -1074 - float.exponent);
  const magnitude = Number(shiftToEven(float.mantissa, dropped)) * 2 ** (float.exponent + dropped);
  return float.negative ? -magnitude : magnitude;
}

export function bitLength(value: bigint): number {
  return value.toString(2).length;
}

/** `value / 2^bits`, rounded to nearest with ties to even. */
function shiftToEven(value: bigint, bits: number): bigint {
  if (bits === 0) return value;
  const shift = BigInt(bits);
  return (value + (1n << (shift - 1n)) - 1n + ((value >> shift) & 1n)) >> shift;
}
