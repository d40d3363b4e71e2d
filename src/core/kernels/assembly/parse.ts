// Reads plain decimal numbers. It stops at anything else, which the caller reads or reports.
// Memory starts with the end of the output (4 bytes), then the two tables that the caller fills.

/** For each byte: 0 in a word, else `SPACE` or `DELIMITER`. */
const CLASSES: usize = 256;
/** 10^0 to 10^22 as f64: those that are exact. */
const POWERS: usize = 512;
const SPACE: u8 = 1;
const DELIMITER: u8 = 2;
const MINUS: u8 = 0x2d;

/** How many of the 8 bytes, from the first, are digits. Each byte has had '0' taken out by xor. */
function countDigits(word: u64): u64 {
  return ctz<u64>(((word + 0x7676767676767676) | word) & 0x8080808080808080) >> 3;
}

/** The value of the first 1 to 8 digits. */
function joinDigits(word: u64, count: u64): u64 {
  word <<= 64 - (count << 3);
  word = ((word * 2561) >> 8) & 0x00ff00ff00ff00ff;
  word = ((word * 6553601) >> 16) & 0x0000ffff0000ffff;
  return (word * 42949672960001) >> 32;
}

/** Stores 8 bytes, of which the first `size` count. */
function put(to: usize, bits: u64, size: usize, big: bool): void {
  store<u64>(to, big ? bswap<u64>(bits) >> (64 - 8 * <u64>size) : bits);
}

/** The text is followed by a space and 24 readable bytes. Returns where reading stopped. */
export function integers(from: usize, end: usize, to: usize, size: usize, big: bool, least: i64, most: i64): usize {
  while (from < end) {
    const first = load<u8>(from);
    if (load<u8>(first, CLASSES) == SPACE) {
      from++;
      continue;
    }
    const negative = <usize>(first == MINUS);
    let at = from + negative;
    const word = load<u64>(at) ^ 0x3030303030303030;
    const count = inline.always(countDigits(word));
    if (count == 0) break;
    let value = inline.always(joinDigits(word, count));
    at += <usize>count;
    if (count == 8) {
      const next = load<u64>(at) ^ 0x3030303030303030;
      const more = inline.always(countDigits(next));
      if (more != 0)
        value = value * <u64>(<i64>load<f64>((<usize>more) << 3, POWERS)) + inline.always(joinDigits(next, more));
      at += <usize>more;
      for (let i = 0; more == 8 && i < 2 && <u32>load<u8>(at) - 0x30 < 10; i++)
        value = value * 10 + load<u8>(at++) - 0x30;
    }
    const signed = ((<i64>value) ^ -(<i64>negative)) + <i64>negative;
    if (load<u8>(load<u8>(at), CLASSES) == 0 || signed < least || signed > most) break;
    inline.always(put(to, signed, size, big));
    to += size;
    from = at + 1;
  }
  store<usize>(0, to);
  return from;
}

/** Takes the numbers whose digits and power of ten are both exact in f64, so that one operation rounds them. */
export function floats(from: usize, end: usize, to: usize, size: usize, big: bool, mark: u8): usize {
  while (from < end) {
    const first = load<u8>(from);
    if (load<u8>(first, CLASSES) == SPACE) {
      from++;
      continue;
    }
    let at = from + <usize>(first == MINUS);
    let mantissa: u64 = 0;
    let digits = 0;
    let whole = -1;
    for (; digits < 19; at++) {
      const byte = load<u8>(at);
      if (<u32>byte - 0x30 < 10) {
        mantissa = mantissa * 10 + byte - 0x30;
        digits++;
      } else if (byte == mark && whole < 0) whole = digits;
      else break;
    }
    let exponent = whole < 0 ? 0 : whole - digits;
    if ((load<u8>(at) | 0x20) == 0x65) {
      const sign = load<u8>(++at);
      if (sign == MINUS || sign == 0x2b) at++;
      const word = load<u64>(at) ^ 0x3030303030303030;
      const count = countDigits(word);
      if (count == 0) break;
      exponent += <i32>joinDigits(word, count) * (sign == MINUS ? -1 : 1);
      at += <usize>count;
    }
    const after = load<u8>(load<u8>(at), CLASSES);
    if (digits == 0 || (after != SPACE && after != DELIMITER) || mantissa >> 53 != 0 || abs(exponent) > 22) break;
    const power = load<f64>(abs(exponent) << 3, POWERS);
    const magnitude = exponent < 0 ? <f64>mantissa / power : <f64>mantissa * power;
    const value = first == MINUS ? -magnitude : magnitude;
    let bits = reinterpret<u64>(value);
    if (size == 4) {
      // A double that is halfway between two singles may itself have been rounded to there.
      if ((bits & 0x1fffffff) == 0x10000000) break;
      bits = reinterpret<u32>(<f32>value);
    }
    put(to, bits, size, big);
    to += size;
    from = at + 1;
  }
  store<usize>(0, to);
  return from;
}
