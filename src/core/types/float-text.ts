import { bitLength, FLOAT_FORMATS, splitFloat, type ExactFloat } from './floats';

/** The shortest decimal that reads back as the same double. */
export function doubleText(value: number): string {
  return Object.is(value, -0) ? '-0' : String(value);
}

const single = new Float32Array(1);
const singleBits = new Uint32Array(single.buffer);

/** The shortest decimal that reads back as the same `float`. */
export function singleText(value: number): string {
  single[0] = value;
  const biased = (singleBits[0] >>> 23) & 0xff;
  if (biased > 0 && biased < 0xff && (singleBits[0] & 0x7fffff) !== 0) {
    // Doubles hold both ends of the rounding interval exactly, so they settle all but the ties.
    const halfStep = 2 ** (biased - 151);
    const point = Math.floor(Math.log10(Math.abs(value))) + 1;
    for (let digits = 6; digits <= 9; digits++) {
      const quick = roundedTo(value, digits - point);
      const candidate = quick ?? Number(value.toPrecision(digits));
      const error = Math.abs(candidate - value);
      if (error === halfStep || (quick === undefined && isHalfway(value, digits))) break;
      if (error < halfStep) return String(candidate);
    }
  }
  return floatText(splitFloat(BigInt(singleBits[0]), FLOAT_FORMATS.f32));
}

/** The powers of ten that a double holds exactly. */
const TENS = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The double nearest to `value` rounded to so many decimal places, where arithmetic alone is sure of it. */
function roundedTo(value: number, places: number): number | undefined {
  const ten = TENS.at(Math.abs(places));
  if (ten === undefined) return undefined;
  const scaled = places < 0 ? value / ten : value * ten;
  const whole = Math.round(scaled);
  if (Math.abs(scaled - whole) > 0.4999) return undefined;
  return places < 0 ? whole * ten : whole / ten;
}

/** Whether two decimals of `digits` digits are equally near, where `toPrecision` does not take the even one. */
function isHalfway(value: number, digits: number): boolean {
  if (!Number.isInteger(value * 2 ** 14)) return false;
  const longer = value.toExponential(digits);
  return Number(longer) === value && longer.includes('5e');
}

/** The shortest decimal that reads back as the same float of any width; of several, the nearest. */
export function floatText(float: ExactFloat | number): string {
  if (typeof float === 'number') return doubleText(float);
  const { digits, point } = shortestDigits(float);
  return (float.negative ? '-' : '') + placePoint(digits, point);
}

/** Steele and White's free-format algorithm. The value is `0.digits * 10^point`. */
function shortestDigits({ mantissa, exponent, narrowBelow }: ExactFloat): { digits: string; point: number } {
  // An estimate that is never too small; leading zeros are dropped below.
  let point = Math.ceil((bitLength(mantissa) + exponent) * Math.log10(2)) + 1;
  const up = 2n ** BigInt(Math.max(exponent, 0)) * 10n ** BigInt(Math.max(-point, 0));
  const unit = 4n * 2n ** BigInt(Math.max(-exponent, 0)) * 10n ** BigInt(Math.max(point, 0));
  let rest = 4n * mantissa * up;
  let above = 2n * up;
  let below = narrowBelow ? up : above;
  // A tie reads back as the even mantissa.
  const slack = mantissa % 2n === 0n ? 1n : 0n;
  let whole = 0n;
  for (let count = 1; ; count++) {
    [rest, above, below] = [rest * 10n, above * 10n, below * 10n];
    whole = whole * 10n + rest / unit;
    rest %= unit;
    const downFits = rest < below + slack;
    const upFits = unit - rest < above + slack;
    if (whole === 0n || (!downFits && !upFits)) continue;
    const upIsNearer = 2n * rest > unit || (2n * rest === unit && whole % 2n === 1n);
    const digits = String(upFits && (!downFits || upIsNearer) ? whole + 1n : whole);
    point -= count - digits.length;
    return { digits: digits.replace(/0+$/, ''), point };
  }
}

/** Chooses between plain and exponent form as JavaScript does for doubles. */
function placePoint(digits: string, point: number): string {
  if (point > 21 || point <= -6) {
    const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
    return `${digits[0]}${fraction}e${point > 0 ? '+' : ''}${point - 1}`;
  }
  if (point <= 0) return `0.${'0'.repeat(-point)}${digits}`;
  return digits.length <= point ? digits.padEnd(point, '0') : `${digits.slice(0, point)}.${digits.slice(point)}`;
}
