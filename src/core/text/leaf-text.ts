import { readBits, scalarText, viewOf } from '../types/codec';
import { SCALARS } from '../types/scalars';
import type { Bits, ByteOrder, OpaqueType, ScalarType } from '../types/type';
import { bcdOf } from '../values/value-text';
import { hexText } from './byte-text';
import { characterAt } from './quoted';

/** A number as other programs read it back. Many take `-0` for an integer, and lose its sign. */
export function numberText(view: DataView, at: number, type: ScalarType, order: ByteOrder, bits?: Bits): string {
  if (bits) {
    const bytes = new Uint8Array(view.buffer, view.byteOffset + at, view.byteLength - at);
    return String(readBits(bytes, bits, order, SCALARS[type.scalar].kind === 'signed'));
  }
  const text = scalarText(view, at, type.scalar, order);
  return text === '-0' ? '-0.0' : text;
}

/** What `numberText` gave, as JSON, which has no NaN or infinities. */
export function jsonNumber(text: string, { meaning }: ScalarType): string {
  if (meaning === 'bool' && (text === '0' || text === '1')) return String(text === '1');
  return /\d/.test(text) ? text : `"${text}"`;
}

export function jsonOpaque(bytes: Uint8Array, type: OpaqueType): string {
  return String(bcdOf(type, bytes) ?? `"${hexText(bytes)}"`);
}

/** How the code units of a text lie. */
export interface TextLayout {
  /** 1, 2 or 4 bytes. */
  readonly unit: number;
  readonly order: ByteOrder;
  readonly endsAtNul: boolean;
}

/** Spells one code unit that is not part of a character, if there is a way to. */
export type Stray = (unit: Uint8Array, order: ByteOrder) => string | undefined;

/** A byte that is not UTF-8 becomes a lone surrogate, as in Python's `surrogateescape`; a lone surrogate stays one. */
export const asSurrogate: Stray = (unit, order) => {
  if (unit.length === 1) return String.fromCharCode(0xdc00 + unit[0]);
  if (unit.length > 2) return undefined;
  return String.fromCharCode(order === 'little' ? unit[0] + 256 * unit[1] : unit[1] + 256 * unit[0]);
};

const LONGEST_CHARACTER = 4;
const utf8 = new TextDecoder('utf-8', { ignoreBOM: true });

/** What `charactersOf` gives, if all is well-formed UTF-8. */
function wellFormed(bytes: Uint8Array, endsAtNul: boolean, isLast: boolean) {
  const nul = endsAtNul ? bytes.indexOf(0) : -1;
  const end = nul >= 0 ? nul : isLast ? bytes.length : bytes.findLastIndex((byte) => (byte & 0xc0) !== 0x80);
  const text = utf8.decode(bytes.subarray(0, end));
  return end <= 0 || text.includes('\ufffd') ? undefined : { text, used: nul >= 0 ? Infinity : end };
}

/**
 * The characters of `bytes`, and how many bytes they take, which is `Infinity` once a NUL has ended the text. Unless
 * this is the text's last part, a character that may go on in the next is left. Undefined if `stray` has no spelling.
 */
export function charactersOf(bytes: Uint8Array, layout: TextLayout, stray: Stray, isLast = true) {
  const { unit, order, endsAtNul } = layout;
  const whole = unit === 1 && wellFormed(bytes, endsAtNul, isLast);
  if (whole) return whole;
  let [text, used] = ['', 0];
  while (used + (isLast ? unit : LONGEST_CHARACTER) <= bytes.length) {
    const found = characterAt(bytes, used, unit, order);
    if (found?.codePoint === 0 && endsAtNul) return { text, used: Infinity };
    const character = found ? String.fromCodePoint(found.codePoint) : stray(bytes.subarray(used, used + unit), order);
    if (character === undefined) return undefined;
    text += character;
    used += found?.length ?? unit;
  }
  return { text, used };
}

/** A JSON string; or, for UTF-32 that holds something other than characters, a list of its numbers. */
export function jsonText(bytes: Uint8Array, layout: TextLayout, element?: ScalarType): string {
  const characters = charactersOf(bytes, layout, asSurrogate);
  if (characters) return JSON.stringify(characters.text);
  const view = viewOf(bytes);
  const unitAt = (_: unknown, i: number) => scalarText(view, i * layout.unit, element?.scalar ?? 'u32', layout.order);
  return `[${Array.from({ length: bytes.length / layout.unit }, unitAt).join(',')}]`;
}
