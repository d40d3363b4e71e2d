import { readScalar, viewOf } from '../types/codec';
import type { ByteOrder } from '../types/type';
import { HEX } from './byte-text';

export interface Character {
  readonly codePoint: number;
  /** In bytes. */
  readonly length: number;
}

/** By the length of its UTF-8, the least code point that needs that length. */
const LEAST_CODE_POINT = [0, 0, 0x80, 0x800, 0x10000];

/** The character at `at` in UTF-8, UTF-16 or UTF-32 (`unit` of 1, 2 or 4 bytes); undefined when none is there. */
export function characterAt(bytes: Uint8Array, at: number, unit: number, order: ByteOrder): Character | undefined {
  if (at + unit > bytes.length) return undefined;
  if (unit === 1) return utf8At(bytes, at);
  const unitAt = (offset: number) => Number(readScalar(viewOf(bytes), offset, unit === 2 ? 'u16' : 'u32', order));
  const first = unitAt(at);
  if (first < 0xd800 || first > 0xdfff) return first <= 0x10ffff ? { codePoint: first, length: unit } : undefined;
  if (unit !== 2 || first >= 0xdc00 || at + 4 > bytes.length) return undefined;
  const second = unitAt(at + 2);
  if (second < 0xdc00 || second > 0xdfff) return undefined;
  return { codePoint: 0x10000 + ((first - 0xd800) << 10) + (second - 0xdc00), length: 4 };
}

function utf8At(bytes: Uint8Array, at: number): Character | undefined {
  const lead = bytes[at];
  if (lead < 0x80) return { codePoint: lead, length: 1 };
  const length = lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : 2;
  if (lead < 0xc0 || lead > 0xf4 || at + length > bytes.length) return undefined;
  let codePoint = lead & (0x7f >> length);
  for (let i = 1; i < length; i++) {
    if ((bytes[at + i] & 0xc0) !== 0x80) return undefined;
    codePoint = (codePoint << 6) | (bytes[at + i] & 0x3f);
  }
  const isSurrogate = codePoint >= 0xd800 && codePoint <= 0xdfff;
  return codePoint < LEAST_CODE_POINT[length] || codePoint > 0x10ffff || isSurrogate
    ? undefined
    : { codePoint, length };
}

const ESCAPES = new Map([
  [0, '\\0'],
  [9, '\\t'],
  [10, '\\n'],
  [13, '\\r'],
  [0x5c, '\\\\'],
]);

/** A character as it would stand in a C literal: what is invisible or would reorder the line is escaped. */
export function escapeCharacter(codePoint: number, quote: string): string {
  const character = String.fromCodePoint(codePoint);
  if (character === quote) return `\\${quote}`;
  // Compiling the Unicode classes takes most of a frame, so ASCII does without them.
  const visible = codePoint < 0x80 ? codePoint >= 0x20 && codePoint < 0x7f : !/[\p{C}\p{Zl}\p{Zp}]/u.test(character);
  if (visible && codePoint !== 0x5c) return character;
  const digits = codePoint.toString(16).toUpperCase();
  return ESCAPES.get(codePoint) ?? (codePoint < 0x80 ? `\\x${HEX[codePoint]}` : `\\u{${digits}}`);
}

export interface QuotedString {
  /** In double quotes, with bytes that are not text as `\xNN`. */
  readonly text: string;
  /** The bytes before the NUL, or all of them when there is none. */
  readonly length: number;
  readonly terminated: boolean;
}

/** The string before the first NUL. */
export function quoteString(bytes: Uint8Array, unit: number, order: ByteOrder): QuotedString {
  let text = '';
  let at = 0;
  while (at + unit <= bytes.length) {
    const character = characterAt(bytes, at, unit, order);
    if (character?.codePoint === 0) return { text: `"${text}"`, length: at, terminated: true };
    if (character) text += escapeCharacter(character.codePoint, '"');
    else for (const byte of bytes.subarray(at, at + unit)) text += `\\x${HEX[byte]}`;
    at += character?.length ?? unit;
  }
  return { text: `"${text}"`, length: at, terminated: false };
}
