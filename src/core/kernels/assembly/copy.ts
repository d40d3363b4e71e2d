// Each function handles `count` rows: `from` and `to` are the addresses of the first in the module's memory, and the
// steps lead to the next. Up to 8 bytes may be loaded for a value; no byte is stored outside a row.

/** From this length on, the engine's own copy repays the cost of calling it. */
const LONG_COPY: usize = 256;

export function copyRows(from: usize, fromStep: usize, to: usize, toStep: usize, count: i32, size: usize): void {
  if (size == 4 && toStep == 4) {
    for (; count >= 4; count -= 4, from += 4 * fromStep, to += 16) {
      const low = v128.load_lane<u32>(from + fromStep, v128.load_zero<u32>(from), 1);
      const three = v128.load_lane<u32>(from + 2 * fromStep, low, 2);
      v128.store(to, v128.load_lane<u32>(from + 3 * fromStep, three, 3));
    }
  }
  // A row's first and last piece may overlap, which covers every size between two powers of two.
  for (; count > 0; count--, from += fromStep, to += toStep) {
    if (size < 4) {
      store<u8>(to, load<u8>(from));
      if (size > 1) store<u16>(to + size - 2, load<u16>(from + size - 2));
    } else if (size < 8) {
      store<u32>(to, load<u32>(from));
      store<u32>(to + size - 4, load<u32>(from + size - 4));
    } else if (size < 16) {
      store<u64>(to, load<u64>(from));
      store<u64>(to + size - 8, load<u64>(from + size - 8));
    } else if (size < LONG_COPY) {
      for (let i: usize = 0; i < size - 16; i += 16) v128.store(to + i, v128.load(from + i));
      v128.store(to + size - 16, v128.load(from + size - 16));
    } else memory.copy(to, from, size);
  }
}

/** Reverses the `width` bytes of each row. */
export function swapRows(from: usize, fromStep: usize, to: usize, toStep: usize, count: i32, width: usize): void {
  const lanes = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  const mirror = v128.xor(lanes, i8x16.splat(<i8>(width - 1)));
  if (fromStep == width && toStep == width && 16 % width == 0) {
    const perVector = <i32>(16 / width);
    for (; count >= 2 * perVector; count -= 2 * perVector, from += 32, to += 32) {
      v128.store(to, i8x16.swizzle(v128.load(from), mirror));
      v128.store(to, i8x16.swizzle(v128.load(from, 16), mirror), 16);
    }
  }
  for (; count > 0; count--, from += fromStep, to += toStep) {
    if (width == 4) v128.store_lane<u32>(to, i8x16.swizzle(v128.load_zero<u32>(from), mirror), 0);
    else if (width == 8) v128.store_lane<u64>(to, i8x16.swizzle(v128.load_zero<u64>(from), mirror), 0);
    else if (width == 2) store<u16>(to, bswap<u16>(load<u16>(from)));
    else for (let i: usize = 0; i < width; i++) store<u8>(to + i, load<u8>(from + width - 1 - i));
  }
}

export function zeroRows(to: usize, toStep: usize, count: i32, size: usize): void {
  for (; count > 0; count--, to += toStep) {
    if (size >= LONG_COPY) memory.fill(to, 0, size);
    else if (size < 4) for (let i: usize = 0; i < size; i++) store<u8>(to + i, 0);
    else {
      for (let i: usize = 0; i < size - 4; i += 4) store<u32>(to + i, 0);
      store<u32>(to + size - 4, 0);
    }
  }
}

/** See `BitMove`. */
export function moveBits(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  count: i32,
  shift: u32,
  mask: u32,
  factor: u32,
): void {
  for (; count > 0; count--, from += fromStep, to += toStep) {
    store<u8>(to, (<u32>load<u8>(to)) | ((((<u32>load<u8>(from)) >> shift) & mask) * factor));
  }
}

/** Floats come last. */
enum Form {
  Unsigned,
  Signed,
  Half,
  Brain,
  Single,
  Double,
}

/**
 * Converts numbers of `width` bits, `lead` bits into their first byte, to numbers of `size` bytes. Stops at the first
 * that does not fit, unless it is to `clamp`, and returns how many it has converted.
 */
export function castRows(
  from: usize,
  fromStep: usize,
  to: usize,
  toStep: usize,
  count: i32,
  source: Form,
  fromBig: bool,
  lead: i32,
  width: i32,
  target: Form,
  toBig: bool,
  size: i32,
  clamp: bool,
): i32 {
  let done = 0;
  if (!fromBig && !toBig && fromStep == <usize>(width / 8) && toStep == <usize>size) {
    if (source == Form.Double && target == Form.Single) done = narrowDoubles(from, to, count);
    if (source == Form.Single && target == Form.Double) done = widenSingles(from, to, count);
    from += done * fromStep;
    to += done * toStep;
  }
  const up = <u64>(fromBig ? lead : 64 - lead - width);
  const down = <u64>(64 - width);
  const spare = <u64>(64 - 8 * size);
  const most = ~(<u64>0) >> (spare + <u64>(target == Form.Signed));
  const least = target == Form.Signed ? ~(<i64>most) : <i64>0;
  const end = <f64>most + 1;
  const fraction = <u64>(target == Form.Half ? 10 : target == Form.Brain ? 7 : 23);
  const sign = (<u64>1) << (63 - spare);
  const infinity = sign - ((<u64>1) << fraction);

  for (; done < count; done++, from += fromStep, to += toStep) {
    const top = (fromBig ? bswap<u64>(load<u64>(from)) : load<u64>(from)) << up;
    const raw = source == Form.Signed ? <u64>((<i64>top) >> (<i64>down)) : top >> down;
    const negative = source == Form.Signed && <i64>raw < 0;
    let bits = raw;
    let fits = true;
    if (source <= Form.Signed && target <= Form.Signed) {
      fits = negative ? <i64>raw >= least : raw <= most;
      if (!fits) bits = negative ? <u64>least : most;
    } else {
      let value: f64;
      if (source == Form.Double) value = reinterpret<f64>(raw);
      else if (source == Form.Single) value = <f64>reinterpret<f32>(<u32>raw);
      else if (source == Form.Brain) value = <f64>reinterpret<f32>((<u32>raw) << 16);
      else if (source == Form.Half) value = fromHalf(raw);
      else value = fromInteger(negative ? 0 - raw : raw, negative, target != Form.Double);

      if (target == Form.Double) bits = reinterpret<u64>(value);
      else if (target <= Form.Signed) {
        const whole = nearest<f64>(value);
        fits = whole >= <f64>least && whole < end;
        if (fits) bits = target == Form.Signed ? <u64>(<i64>whole) : <u64>whole;
        else bits = whole < 0 ? <u64>least : whole > 0 ? most : 0;
      } else {
        const magnitude = abs<f64>(value);
        if (!(magnitude < Infinity)) bits = infinity | (magnitude == Infinity ? 0 : (<u64>1) << (fraction - 1));
        else {
          if (target == Form.Single) bits = <u64>reinterpret<u32>(<f32>magnitude);
          else bits = toSmallFloat(magnitude, fraction, infinity >> (fraction + 1));
          fits = bits < infinity;
          if (!fits) bits = infinity - 1;
        }
        bits |= (reinterpret<u64>(value) >> spare) & sign;
      }
    }
    if (!fits && !clamp) break;
    if (toBig) bits = bswap<u64>(bits) >> spare;
    if (size == 4) store<u32>(to, <u32>bits);
    else if (size == 8) store<u64>(to, bits);
    else {
      store<u8>(to, <u8>bits);
      if (size > 1) store<u16>(to + size - 2, <u16>(bits >> (<u64>(8 * size - 16))));
    }
  }
  return done;
}

/** Stops before a finite value that becomes infinite. */
function narrowDoubles(from: usize, to: usize, count: i32): i32 {
  let done = 0;
  for (; done + 2 <= count; done += 2, from += 16, to += 8) {
    const doubles = v128.load(from);
    const sizes = f64x2.abs(doubles);
    const large = f64x2.ge(sizes, f64x2.splat(reinterpret<f64>(0x47effffff0000000)));
    if (v128.any_true(v128.and(large, f64x2.lt(sizes, f64x2.splat(Infinity))))) break;
    v128.store_lane<u64>(to, f32x4.demote_f64x2_zero(doubles), 0);
  }
  return done;
}

function widenSingles(from: usize, to: usize, count: i32): i32 {
  let done = 0;
  for (; done + 2 <= count; done += 2, from += 8, to += 16) {
    v128.store(to, f64x2.promote_low_f32x4(v128.load_zero<u64>(from)));
  }
  return done;
}

function powerOfTwo(exponent: i64): f64 {
  return reinterpret<f64>((1023 + exponent) << 52);
}

function fromHalf(bits: u64): f64 {
  const rest = bits & 0x7fff;
  const sign = (bits >> 15) << 63;
  if (rest < 0x400) return reinterpret<f64>(sign | reinterpret<u64>(<f64>(<i32>rest) * powerOfTwo(-24)));
  return reinterpret<f64>(sign | ((rest + ((<u64>(rest < 0x7c00 ? 1023 - 15 : 2047 - 31)) << 10)) << 42));
}

/** A value that is to be `roundedAgain` keeps one bit for all that a double drops, so that it rounds as if once. */
function fromInteger(magnitude: u64, negative: bool, roundedAgain: bool): f64 {
  if (roundedAgain && magnitude >> 53 != 0) magnitude = (magnitude | ((magnitude & 0x7ff) + 0x7ff)) & ~(<u64>0x7ff);
  const value = <i64>magnitude >= 0 ? <f64>(<i64>magnitude) : <f64>magnitude;
  return negative ? -value : value;
}

/** The bits of the nearest 16-bit float, ties to even. Those of infinity or more mean that there is none. */
function toSmallFloat(magnitude: f64, fraction: u64, bias: u64): u64 {
  if (magnitude < powerOfTwo(1 - <i64>bias)) {
    return <u64>(<i32>nearest<f64>(magnitude * powerOfTwo(<i64>(bias + fraction) - 1)));
  }
  const bits = reinterpret<u64>(magnitude);
  const dropped = 52 - fraction;
  const rounded = (bits + ((<u64>1) << (dropped - 1)) - 1 + ((bits >> dropped) & 1)) >> dropped;
  return rounded - ((1023 - bias) << fraction);
}
