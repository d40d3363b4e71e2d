import { InputError } from '../errors';
import { plural } from '../wording';
import { viewOf, writeBits } from './codec';
import { ratioOf, roundToDoubleDouble, roundToFloat, type FloatScalar, type Ratio } from './encode-float';
import { FLOAT_FORMATS } from './floats';
import { SCALARS, type ScalarId } from './scalars';
import type { ArrayType, Bits, ByteOrder, ScalarType } from './type';

const LARGEST: Record<FloatScalar, string> = {
  f16: '65504',
  bf16: '3.39e38',
  f32: '3.4028235e38',
  f64: '1.7976931348623157e308',
  f80: '1.18973149535723176502e4932',
  f128: '1.189731495357231765085759326628007e4932',
  f64x2: '1.7976931348623157e308',
};
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[ed]([+-]?\d+))?f?$/i;
const RADIX = /^([+-]?)(0x[\da-f]+|0b[01]+|0o[0-7]+|\d+)(?:ul{0,2}|l{1,2}u?)?$/i;
const HEX_FLOAT = /^([+-]?)0x(?=\.?[\da-f])([\da-f]*)(?:\.([\da-f]*))?p([+-]?\d+)$/i;
const SPECIAL = /^([+-]?)(?:(inf|infinity|∞)|nan(?:\(\w*\))?)$/i;
/** Past the range of every float, in powers of two or ten, and still quick to compute. */
const WIDEST_EXPONENT = 17_000;
const TRUTHS = new Map(Object.entries({ true: 1n, false: 0n, yes: 1n, no: 0n }));

/** The exact value of `12`, `-1.5e3`, `0xFF`, `0b101` or `0x1.8p3`. NaN and the infinities are numbers. */
export function parseNumber(text: string): Ratio | number | undefined {
  const exact = (sign: string, digits: string, base: bigint, exponent: number) => {
    const bounded = Math.max(-WIDEST_EXPONENT - 4 * digits.length, Math.min(exponent, WIDEST_EXPONENT));
    return ratioOf(sign === '-', BigInt(digits), base, bounded);
  };
  let parts: (string | undefined)[] | null;
  if ((parts = RADIX.exec(text))) return exact(parts[1]!, parts[2]!, 2n, 0);
  if ((parts = DECIMAL.exec(text))) {
    const [, sign = '', whole = '', fraction = '', exponent = '0'] = parts;
    return exact(sign, whole + fraction, 10n, Number(exponent) - fraction.length);
  }
  if ((parts = HEX_FLOAT.exec(text))) {
    const [, sign = '', whole = '', fraction = '', exponent] = parts;
    return exact(sign, `0x${whole}${fraction}`, 2n, Number(exponent) - 4 * fraction.length);
  }
  if ((parts = SPECIAL.exec(text))) return !parts[2] ? NaN : parts[1] === '-' ? -Infinity : Infinity;
  return undefined;
}

export function integerRange(signed: boolean, width: number): { least: bigint; most: bigint } {
  const least = signed ? -(1n << BigInt(width - 1)) : 0n;
  return { least, most: least + (1n << BigInt(width)) - 1n };
}

/** `0 to 255`. */
export function rangeText(scalar: ScalarId, width = SCALARS[scalar].size * 8): string {
  if (isFloat(scalar)) return `-${LARGEST[scalar]} to ${LARGEST[scalar]}`;
  const { least, most } = integerRange(SCALARS[scalar].kind === 'signed', width);
  return `${least} to ${most}`;
}

/** Stores a number at `at`. Returns false, and stores nothing, when it is out of range or not whole for an integer. */
export function storeNumber(
  bytes: Uint8Array,
  at: number,
  scalar: ScalarId,
  order: ByteOrder,
  value: Ratio | number | bigint,
): boolean {
  const { size, kind } = SCALARS[scalar];
  const exact = typeof value === 'bigint' ? ratioOf(value < 0n, value < 0n ? -value : value, 2n, 0) : value;
  let words: (bigint | undefined)[];
  if (scalar === 'f64x2') words = roundToDoubleDouble(exact) ?? [undefined];
  else if (isFloat(scalar)) words = [roundToFloat(exact, FLOAT_FORMATS[scalar])];
  else words = [inRange(wholeOf(exact), kind === 'signed', size * 8)];
  if (words[0] === undefined) return false;
  const length = size / words.length;
  words.forEach((word, index) => {
    for (let i = 0; i < length; i++, word! >>= 8n) {
      bytes[at + index * length + (order === 'little' ? i : length - 1 - i)] = Number(word! & 0xffn);
    }
  });
  return true;
}

/**
 * Stores a value as a user types it: a number, an enumerator, `READ | WRITE`, `true` or `'c'`. `bits` count from `at`,
 * and the bits around them stay. `order` is the file's. A bad value is an `InputError` that has no final period.
 */
export function storeText(
  bytes: Uint8Array,
  at: number,
  type: ScalarType,
  order: ByteOrder,
  text: string,
  bits?: Bits,
): void {
  const { scalar } = type;
  order = type.order ?? order;
  if (!bits && storeQuickly(bytes, at, scalar, order === 'little', text)) return;
  const trimmed = text.trim();
  const value = parseNumber(trimmed) ?? (isFloat(scalar) ? undefined : namedValue(type, trimmed));
  if (value !== undefined && !bits && storeNumber(bytes, at, scalar, order, value)) return;
  const whole = typeof value === 'bigint' || value === undefined ? value : wholeOf(value);
  const fitting = bits && inRange(whole, SCALARS[scalar].kind === 'signed', bits.width);
  if (bits && fitting !== undefined) return writeBits(bytes.subarray(at), bits, order, fitting);

  const allowed = `${type.name}${bits ? `:${bits.width}` : ''} (${rangeText(scalar, bits?.width)})`;
  if (value !== undefined) {
    const fault = whole === undefined && !isFloat(scalar) ? 'is not a whole number, so it does' : 'does';
    throw new InputError(`${shortened(trimmed)} ${fault} not fit ${allowed}`);
  }
  const names = type.enumerators?.map(({ name }) => name).join(', ');
  if (trimmed === '') throw new InputError(`there is no value for ${allowed}`);
  throw new InputError(`${quote(trimmed)} is not a value of ${allowed}${names ? `: ${shortened(names)}` : ''}`);
}

/** Text as UTF-8, UTF-16 or UTF-32. In UTF-8, a lone U+DC80 to U+DCFF stands for a byte that is not text. */
export function encodeString(text: string, unit: number, order: ByteOrder): Uint8Array {
  if (unit === 1) {
    if (!/\p{Cs}/u.test(text)) return utf8.encode(text);
    return Uint8Array.from(
      [...text].flatMap((character) => {
        const code = character.codePointAt(0)!;
        if (code >= 0xdc80 && code <= 0xdcff) return [code & 0xff];
        if (/\p{Cs}/u.test(character)) throw new InputError(`${quote(text)} holds half of a character`);
        return [...utf8.encode(character)];
      }),
    );
  }
  const units = (unit === 2 ? text.split('') : [...text]).map((character) => character.codePointAt(0)!);
  const view = new DataView(new ArrayBuffer(units.length * unit));
  units.forEach((code, i) => view[unit === 2 ? 'setUint16' : 'setUint32'](i * unit, code, order === 'little'));
  return new Uint8Array(view.buffer);
}

/** Fills a `char[N]` with the text and then zeros, and returns the text's bytes. Text may fill it with no NUL. */
export function storeString(bytes: Uint8Array, at: number, type: ArrayType, order: ByteOrder, text: string): number {
  const { element } = type;
  const encoded = encodeString(text, element.size, (element.kind === 'scalar' && element.order) || order);
  if (encoded.length > type.size) {
    throw new InputError(`${quote(text)} takes ${plural(encoded.length, 'byte')}, and ${type.name} has ${type.size}`);
  }
  bytes.fill(0, at, at + type.size).set(encoded, at);
  return encoded.length;
}

/** A user's text inside a message: short, and on one line. */
export function quote(text: string): string {
  return JSON.stringify(shortened(text));
}

/** Undefined for a fraction, NaN or an infinity. */
export function wholeOf(value: Ratio | number): bigint | undefined {
  if (typeof value === 'number') return Number.isInteger(value) ? BigInt(value) : undefined;
  return value.top % value.bottom === 0n ? (value.negative ? -value.top : value.top) / value.bottom : undefined;
}

const utf8 = new TextEncoder();
const scratch = new Uint8Array(8);
const scratchView = viewOf(scratch);

const shortened = (text: string) => (text.length > 60 ? `${text.slice(0, 57)}...` : text);

function isFloat(scalar: ScalarId): scalar is FloatScalar {
  return SCALARS[scalar].kind === 'float';
}

function inRange(value: bigint | undefined, signed: boolean, width: number): bigint | undefined {
  return value !== undefined && BigInt[signed ? 'asIntN' : 'asUintN'](width, value) === value ? value : undefined;
}

/** The common cases, without big integers. */
function storeQuickly(bytes: Uint8Array, at: number, scalar: ScalarId, little: boolean, text: string): boolean {
  const { size, kind } = SCALARS[scalar];
  if (size > 8 || !(kind === 'float' ? /^-?\d+(?:\.\d+)?(?:e[+-]?\d+)?$/ : /^-?\d{1,15}$/).test(text)) return false;
  const value = Number(text);
  if (kind === 'float') {
    if (size < 4 || !Number.isFinite(size === 4 ? Math.fround(value) : value)) return false;
    scratchView.setFloat64(0, value, true);
    if (size === 4) {
      // A double that is halfway between two singles may itself have been rounded to there.
      const halfway = (scratchView.getUint32(0, true) & 0x1fffffff) === 0x10000000;
      if (halfway || (value !== 0 && Math.abs(value) < 1.2e-38)) return false;
      scratchView.setFloat32(0, value, true);
    }
  } else {
    const end = 2 ** (size * 8 - (kind === 'signed' ? 1 : 0));
    if (value >= end || value < (kind === 'signed' ? -end : 0)) return false;
    scratchView.setInt32(0, value, true);
    scratchView.setInt32(4, Math.floor(value / 2 ** 32), true);
  }
  for (let i = 0; i < size; i++) bytes[at + i] = scratch[little ? i : size - 1 - i];
  return true;
}

function namedValue({ enumerators, meaning, scalar, size }: ScalarType, text: string): bigint | undefined {
  if (meaning === 'bool') return TRUTHS.get(text.toLowerCase());
  if (enumerators) {
    const values = text.split('|').map((part) => {
      const name = part.trim().replace(/^.*::/, '');
      const alike = enumerators.filter((candidate) => candidate.name.toLowerCase() === name.toLowerCase());
      const named = alike.length === 1 ? alike[0] : alike.find((candidate) => candidate.name === name);
      return named?.value ?? wholeOf(parseNumber(name) ?? NaN);
    });
    return values.includes(undefined) ? undefined : values.reduce((all, value) => all! | value!);
  }
  const character = (/^'(.)'$/su.exec(text) ?? (meaning === 'char' ? /^(.)$/su.exec(text) : null))?.[1];
  const code = character?.codePointAt(0);
  // Which byte stands for a character outside ASCII depends on a code page.
  if (code === undefined || (size === 1 && code > 0x7f)) return undefined;
  return size === 2 && code <= 0xffff && scalar === 'i16' ? BigInt.asIntN(16, BigInt(code)) : BigInt(code);
}
