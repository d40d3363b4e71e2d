// Each export writes a number's digits at the address `to` and returns the address after them. It may overwrite up to
// 32 bytes more. Floats must be finite and not zero, and are written in the shortest form that reads back the same.

// The caller fills the start of memory with 10^-292 to 10^324, each as its leading 128 bits, rounded up.
const LEAST_POWER = -292;

export function double(to: usize, value: f64): usize {
  return float(to, reinterpret<u64>(value), 11, 52);
}

/** A float of up to 32 bits. */
export function narrow(to: usize, bits: u32, exponentBits: i32, fractionBits: i32): usize {
  return float(to, bits, exponentBits, fractionBits);
}

export function integer(to: usize, high: i32, low: u32, signed: bool): usize {
  let value = ((<u64>high) << 32) | (<u64>low);
  if (signed && high < 0) {
    store<u8>(to++, 0x2d);
    value = 0 - value;
  }
  return putDigits(to, value, digitCount(value));
}

/** Giulietti's Schubfach algorithm. */
function float(to: usize, bits: u64, exponentBits: i32, fractionBits: i32): usize {
  if (bits >> (exponentBits + fractionBits)) store<u8>(to++, 0x2d);
  const one = (<u64>1) << fractionBits;
  const fraction = bits & (one - 1);
  const biased = (<i32>(bits >> fractionBits)) & ((1 << exponentBits) - 1);
  const mantissa = biased ? fraction | one : fraction;
  const exponent = max(biased, 1) - ((1 << (exponentBits - 1)) - 1) - fractionBits;
  const narrowBelow = fraction == 0 && biased > 1;

  // The factors are log10(2), log10(4/3) and log2(10) in fixed point.
  const power = (exponent * 1262611 - (narrowBelow ? 524031 : 0)) >> 22;
  const shift = exponent + ((-power * 1741647) >> 19) + 1;
  const entry = <usize>(-power - LEAST_POWER) * 16;
  // In quarters of the last digit. The ends belong to an even mantissa only.
  const lower = scale(entry, (4 * mantissa - (narrowBelow ? 1 : 2)) << shift) + (mantissa & 1);
  const middle = scale(entry, (4 * mantissa) << shift);
  const upper = scale(entry, (4 * mantissa + 2) << shift) - (mantissa & 1);

  const digits = middle >> 2;
  const tens = digits / 10;
  const nextTenFits = 40 * tens + 40 <= upper;
  if (tens > 0 && lower <= 40 * tens != nextTenFits) return putDecimal(to, tens + u64(nextTenFits), power + 1);
  const nextFits = 4 * digits + 4 <= upper;
  if (lower <= 4 * digits != nextFits) return putDecimal(to, digits + u64(nextFits), power);
  return putDecimal(to, digits + u64(middle + (digits & 1) > 4 * digits + 2), power);
}

/** The top 64 bits of a power of ten times `value`, made odd if anything was cut off. */
function scale(entry: usize, value: u64): u64 {
  const high = load<u64>(entry, 8);
  const carried = highProduct(load<u64>(entry), value);
  const rest = high * value + carried;
  return (highProduct(high, value) + u64(rest < carried)) | u64(rest > 1);
}

function highProduct(a: u64, b: u64): u64 {
  const mask: u64 = 0xffffffff;
  const cross = (a >> 32) * (b & mask) + (((a & mask) * (b & mask)) >> 32);
  return (a >> 32) * (b >> 32) + (cross >> 32) + (((a & mask) * (b >> 32) + (cross & mask)) >> 32);
}

/** `digits * 10^power`, in plain or exponent form as JavaScript chooses. */
function putDecimal(to: usize, digits: u64, power: i32): usize {
  for (; digits % 10 == 0; power++) digits /= 10;
  const count = digitCount(digits);
  const point = count + power;
  if (point > 21 || point <= -6) {
    to = count > 1 ? putPointed(to, digits, count, 1) : putDigits(to, digits, 1);
    store<u8>(to, 0x65);
    store<u8>(to + 1, point > 0 ? 0x2b : 0x2d);
    const magnitude = <u64>abs(point - 1);
    return putDigits(to + 2, magnitude, digitCount(magnitude));
  }
  if (point <= 0) return putPointed(to, digits, count - point + 1, 1);
  return power < 0 ? putPointed(to, digits, count, point) : putDigits(putDigits(to, digits, count), 0, power);
}

function putPointed(to: usize, digits: u64, count: i32, point: i32): usize {
  const end = putDigits(to + 1, digits, count);
  for (let at = to; at < to + point; at++) store<u8>(at, load<u8>(at + 1));
  store<u8>(to + point, 0x2e);
  return end;
}

function digitCount(value: u64): i32 {
  let count = 1;
  for (; value >= 100000000; count += 8) value /= 100000000;
  for (let limit: u64 = 10; value >= limit; count++) limit *= 10;
  return count;
}

/** Exactly `count` digits, with leading zeros. */
function putDigits(to: usize, value: u64, count: i32): usize {
  if (count > 8) {
    const high = value / 100000000;
    store<u64>(putDigits(to, high, count - 8), eightDigits(value - high * 100000000));
  } else store<u64>(to, eightDigits(value) >> (8 * (8 - count)));
  return to + count;
}

/** Splits into halves, quarters and single digits, each in a lane of its own. The first digit is the lowest byte. */
function eightDigits(value: u64): u64 {
  const high = (value * 109951163) >> 40;
  const fours = high | ((value - high * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x7f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0xf000f000f000f;
  const zeros = ((<u64>0x30303030) << 32) | 0x30303030;
  return tens | ((twos - tens * 10) << 8) | zeros;
}
