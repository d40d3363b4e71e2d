// Arguments named `at`, `from` and `to` are addresses in the module's memory, which the caller lays out.
// Results beyond the first are written to the start of memory, 8 bytes each.

const RESULTS: usize = 0;

/** What `gather` reads. Integers of up to 24 bits and floats of up to 32 become f32; the others f64. */
enum Reading {
  Small,
  Large,
  Half,
  Brain,
  Single,
  Double,
}

/**
 * Converts `count` values to floats of this machine. Each is `width` bits, `lead` bits into its first byte. They lie
 * `stride` bytes apart in rows of `row`, with `gap` more bytes between rows; `left` remain of the first row.
 * A large integer also goes to `exact`. Up to 8 bytes are loaded for each value.
 */
export function gather(
  from: usize,
  to: usize,
  exact: usize,
  count: i32,
  stride: i32,
  left: i32,
  row: i32,
  gap: i32,
  reading: Reading,
  signed: bool,
  big: bool,
  lead: i32,
  width: i32,
): void {
  const up = <u64>(big ? lead : 64 - lead - width);
  const down = <u64>(64 - width);
  for (let i = 0; i < count; i++) {
    const loaded = load<u64>(from);
    const top = (big ? bswap<u64>(loaded) : loaded) << up;
    const bits: u64 = signed ? <u64>((<i64>top) >> down) : top >> down;
    if (reading == Reading.Single) store<u32>(to + i * 4, <u32>bits);
    else if (reading == Reading.Double) store<u64>(to + i * 8, bits);
    else if (reading == Reading.Small) store<f32>(to + i * 4, <f32>(<i32>bits));
    else if (reading == Reading.Large) {
      store<f64>(to + i * 8, signed || width < 64 ? <f64>(<i64>bits) : <f64>bits);
      store<u64>(exact + i * 8, bits);
    } else store<u32>(to + i * 4, reading == Reading.Brain ? (<u32>bits) << 16 : widenHalf(<u32>bits));
    from += stride;
    if (--left == 0) {
      left = row;
      from += gap;
    }
  }
}

function widenHalf(half: u32): u32 {
  const moved = (half & 0x7fff) << 13;
  // The factor is 2^112, the difference of the two exponent biases.
  const finite = reinterpret<u32>(reinterpret<f32>(moved) * reinterpret<f32>(0x77800000));
  return ((half & 0x8000) << 16) | ((half & 0x7c00) == 0x7c00 ? moved | 0x7f800000 : finite);
}

/** `gather` for values of `size` whole bytes with nothing between them, 16 bytes of output at a time. */
export function gatherDense(
  from: usize,
  to: usize,
  count: i32,
  reading: Reading,
  signed: bool,
  big: bool,
  size: i32,
): void {
  const lane = reading == Reading.Double ? 8 : 4;
  // Moves each value to the top of its lane. An index past 15 picks a zero.
  for (let i = 0; i < 16; i++) {
    const byte = (i % lane) - (lane - size);
    store<u8>(RESULTS + i, byte < 0 ? 255 : (i / lane) * size + (big ? size - 1 - byte : byte));
  }
  const picks = v128.load(RESULTS);
  const step = (16 / lane) * size;
  const down = 32 - 8 * size;
  for (const end = to + count * lane; to < end; to += 16, from += step) {
    let lanes = i8x16.swizzle(v128.load(from), picks);
    if (reading == Reading.Small) {
      lanes = f32x4.convert_i32x4_s(signed ? i32x4.shr_s(lanes, down) : i32x4.shr_u(lanes, down));
    }
    v128.store(to, lanes);
  }
}

/** The two values from value `index` on, as doubles, less `origins`. */
function pair<T, Origin>(at: usize, index: usize, origins: v128): v128 {
  const values =
    sizeof<T>() == 4 ? f64x2.promote_low_f32x4(v128.load64_zero(at + index * 4)) : v128.load(at + index * 8);
  return isFloat<Origin>() ? f64x2.sub(values, origins) : values;
}

function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1);
}

/**
 * Results: the least, the greatest, and the sums of `value - origin` and of its square. `count` is at least 1.
 * An `Origin` of `bool` compiles a loop for an origin of 0, which saves a fifth of the work.
 */
function sums<T, Origin>(at: usize, count: i32, origin: f64): void {
  const origins = f64x2.splat(origin);
  let lows = v128.splat<T>(load<T>(at));
  let highs = lows;
  // Two of each sum, so that an addition need not wait for the one before it.
  let sumA = f64x2.splat(0);
  let sumB = sumA;
  let squaresA = sumA;
  let squaresB = sumA;
  const end = at + count * sizeof<T>();
  for (const last = at + (count & ~7) * sizeof<T>(); at < last; at += 8 * sizeof<T>()) {
    let low = v128.pmin<T>(v128.load(at), v128.load(at, 16));
    let high = v128.pmax<T>(v128.load(at), v128.load(at, 16));
    if (sizeof<T>() == 8) {
      low = v128.pmin<T>(low, v128.pmin<T>(v128.load(at, 32), v128.load(at, 48)));
      high = v128.pmax<T>(high, v128.pmax<T>(v128.load(at, 32), v128.load(at, 48)));
    }
    lows = v128.pmin<T>(lows, low);
    highs = v128.pmax<T>(highs, high);
    const a = pair<T, Origin>(at, 0, origins);
    const b = pair<T, Origin>(at, 2, origins);
    const c = pair<T, Origin>(at, 4, origins);
    const d = pair<T, Origin>(at, 6, origins);
    sumA = f64x2.add(sumA, f64x2.add(a, b));
    sumB = f64x2.add(sumB, f64x2.add(c, d));
    squaresA = f64x2.add(squaresA, f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b)));
    squaresB = f64x2.add(squaresB, f64x2.add(f64x2.mul(c, c), f64x2.mul(d, d)));
  }
  v128.store(RESULTS, lows);
  v128.store(RESULTS, highs, 16);
  let least: f64 = Infinity;
  let greatest: f64 = -Infinity;
  for (let lane: usize = 0; lane < 16; lane += sizeof<T>()) {
    least = min(least, <f64>load<T>(RESULTS + lane));
    greatest = max(greatest, <f64>load<T>(RESULTS + lane, 16));
  }
  let sum = total(f64x2.add(sumA, sumB));
  let squares = total(f64x2.add(squaresA, squaresB));
  for (; at < end; at += sizeof<T>()) {
    const value = <f64>load<T>(at);
    least = min(least, value);
    greatest = max(greatest, value);
    sum += value - origin;
    squares += (value - origin) * (value - origin);
  }
  store<f64>(RESULTS, least);
  store<f64>(RESULTS, greatest, 8);
  store<f64>(RESULTS, sum, 16);
  store<f64>(RESULTS, squares, 24);
}

export function sumsOfSingles(at: usize, count: i32, origin: f64): void {
  if (origin == 0) sums<f32, bool>(at, count, 0);
  else sums<f32, f64>(at, count, origin);
}

export function sumsOfDoubles(at: usize, count: i32, origin: f64): void {
  if (origin == 0) sums<f64, bool>(at, count, 0);
  else sums<f64, f64>(at, count, origin);
}

function valueAt(at: usize, index: i32, size: i32): f64 {
  return size == 4 ? <f64>load<f32>(at + index * 4) : load<f64>(at + index * 8);
}

/** Copies the finite values, times `scale`, as doubles. Returns how many. Results: the NaNs, the positive infinities. */
export function keepFinite(from: usize, count: i32, size: i32, to: usize, scale: f64): i32 {
  let kept = 0;
  let nan = 0;
  let positive = 0;
  for (let i = 0; i < count; i++) {
    const value = valueAt(from, i, size);
    store<f64>(to + kept * 8, value * scale);
    kept += <i32>(abs(value) < Infinity);
    nan += <i32>(value != value);
    positive += <i32>(value == Infinity);
  }
  store<f64>(RESULTS, <f64>nan);
  store<f64>(RESULTS, <f64>positive, 8);
  return kept;
}

/** Writes each 64-bit integer's distance above the least as a double. Results: the least and greatest, as integers. */
export function rebase(from: usize, count: i32, signed: bool, to: usize): void {
  // With the sign bit flipped, signed integers are in the order of unsigned ones.
  const flip: u64 = signed ? (<u64>1) << 63 : 0;
  let least = u64.MAX_VALUE;
  let greatest: u64 = 0;
  for (let i = 0; i < count; i++) {
    const value = load<u64>(from + i * 8) ^ flip;
    least = min(least, value);
    greatest = max(greatest, value);
  }
  for (let i = 0; i < count; i++) store<f64>(to + i * 8, <f64>((load<u64>(from + i * 8) ^ flip) - least));
  store<u64>(RESULTS, least ^ flip);
  store<u64>(RESULTS, greatest ^ flip, 8);
}

/** Adds the values from `low` to `high` to `counts`, each in the last of `bins` whose edge is not above it. */
export function tally(
  from: usize,
  count: i32,
  size: i32,
  low: f64,
  high: f64,
  edges: usize,
  counts: usize,
  bins: i32,
): void {
  // Halves, because the difference of two doubles can overflow.
  const factor = <f64>bins / (load<f64>(edges + bins * 8) * 0.5 - low * 0.5);
  for (let i = 0; i < count; i++) {
    const value = valueAt(from, i, size);
    if (!(value >= low && value <= high)) continue;
    let bin = min(<i32>((value * 0.5 - low * 0.5) * factor), bins - 1);
    // The guess is rounded; the edges decide.
    while (bin > 0 && value < load<f64>(edges + bin * 8)) bin--;
    while (bin < bins - 1 && value >= load<f64>(edges + bin * 8, 8)) bin++;
    store<f64>(counts + bin * 8, load<f64>(counts + bin * 8) + 1);
  }
}
