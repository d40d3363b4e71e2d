import { lengthOf, type Range } from '../bytes/range';
import { HEX, hexText } from '../text/byte-text';
import { characterAt, escapeCharacter, quoteString } from '../text/quoted';
import { readBits, readScalar, scalarText, viewOf } from '../types/codec';
import { isText, SCALARS } from '../types/scalars';
import type { Enumerator, OpaqueType, ScalarType } from '../types/type';
import { isVariable } from '../types/variable';
import { formatOffset } from '../wording';
import { childAt, childCount, type ValueNode } from './value-tree';

/** How much of a value is looked at for its one line. */
const PREVIEW_BYTES = 1024;
const PREVIEW_CHARACTERS = 100;
const OPAQUE_BYTES = 32;
const UNKNOWN = '…';

export interface ValueText {
  readonly text: string;
  /** Something that the text leaves out. */
  readonly note?: string;
}

export interface TextStyle {
  /** Integers as their bits in hex. */
  readonly hex?: boolean;
  /** Which members a struct's line shows; all of them if absent. */
  readonly shows?: (member: ValueNode) => boolean;
}

/** The bytes that `valueText` needs. */
export function previewRange({ range }: ValueNode): Range {
  return { start: range.start, end: Math.min(range.end, range.start + PREVIEW_BYTES) };
}

/** A value on one line: a scalar exactly, a struct or an array by its first members. `bytes` start where it does. */
export function valueText(
  node: ValueNode,
  bytes: Uint8Array,
  style: TextStyle = {},
  room = PREVIEW_CHARACTERS,
): ValueText {
  const { type } = node;
  if (node.pending || (node.stop && childCount(node) === 0)) return { text: UNKNOWN };
  const whole = bytes.length === lengthOf(node.range);
  if (type.kind === 'scalar') return { text: whole ? scalarValueText(node, type, bytes, style) : UNKNOWN };
  if (type.kind === 'varint') return { text: whole ? integerText(varintOf(bytes, type.signed), 64, style) : UNKNOWN };
  if (type.kind === 'opaque') return { text: opaqueText(type, bytes, whole) };
  const string = stringOf(node, bytes);
  if (!string) return { text: membersText(node, bytes, style, room) };
  const { text, length, terminated } = quoteString(string.bytes, string.unit, node.order);
  if (!terminated) return { text: whole ? text : text + UNKNOWN };
  return string.bytes.subarray(length).some((byte) => byte !== 0) ? { text, note: 'bytes follow the NUL' } : { text };
}

/** The code units of a value that is text, of `unit` bytes each. */
export function stringOf(
  { type, range, text }: ValueNode,
  bytes: Uint8Array,
): { bytes: Uint8Array; unit: number } | undefined {
  if (text) return { bytes: bytes.subarray(text.start - range.start, text.end - range.start), unit: 1 };
  return !isVariable(type) && isText(type) ? { bytes, unit: type.element.size } : undefined;
}

export function varintOf(bytes: Uint8Array, signed: boolean): bigint {
  const value = bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n);
  return signed ? BigInt.asIntN(7 * bytes.length, value) : value;
}

export function integerOf({ bits, order }: ValueNode, type: ScalarType, bytes: Uint8Array): bigint {
  if (bits) return readBits(bytes, bits, order, SCALARS[type.scalar].kind === 'signed');
  return BigInt(readScalar(viewOf(bytes), 0, type.scalar, order));
}

/** Undefined when a nibble is not a decimal digit. */
export function bcdOf({ bcd }: OpaqueType, bytes: Uint8Array): bigint | undefined {
  const digits = Array.from(bcd?.order === 'little' ? bytes.toReversed() : bytes, (byte) => HEX[byte]).join('');
  return bcd && /^\d+$/.test(digits) ? BigInt(digits) : undefined;
}

function opaqueText(type: OpaqueType, bytes: Uint8Array, whole: boolean): string {
  const hex = hexText(bytes.subarray(0, OPAQUE_BYTES)) + (!whole || type.size > OPAQUE_BYTES ? ` ${UNKNOWN}` : '');
  return type.bcd && whole ? String(bcdOf(type, bytes) ?? `not BCD: ${hex}`) : hex;
}

function membersText(node: ValueNode, bytes: Uint8Array, style: TextStyle, room: number): string {
  const isList = node.type.kind === 'array' || node.type.kind === 'run';
  const parts: string[] = [];
  for (let i = 0, count = childCount(node); i < count; i++) {
    const child = childAt(node, i);
    if (!isList && style.shows?.(child) === false) continue;
    const start = child.range.start - node.range.start;
    // A member may lie beyond the bytes at hand, or elsewhere in the file.
    const inside = room > 0 && start >= 0 && start <= bytes.length;
    const text = inside
      ? valueText(child, bytes.subarray(start, start + lengthOf(child.range)), style, room - 2).text
      : UNKNOWN;
    const part = isList || room <= 0 ? text : `${child.name}: ${text}`;
    parts.push(part);
    if (room <= 0 || (isList && text === UNKNOWN)) break;
    room -= part.length + 2;
  }
  return isList ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}

function integerText(value: bigint, width: number, { hex }: TextStyle): string {
  return hex ? formatOffset(value < 0n ? BigInt.asUintN(width, value) : value) : String(value);
}

function scalarValueText(node: ValueNode, type: ScalarType, bytes: Uint8Array, style: TextStyle): string {
  const { bits, order } = node;
  if (SCALARS[type.scalar].kind === 'float') return scalarText(viewOf(bytes), 0, type.scalar, order);
  const value = integerOf(node, type, bytes);
  const width = bits?.width ?? type.size * 8;
  const number = integerText(value, width, style);
  const names = type.enumerators && enumText(type.enumerators, value, width);
  if (names) return `${names} (${number})`;
  if (type.meaning === 'address') return formatOffset(value);
  if (type.meaning === 'bool' && (value === 0n || value === 1n)) return String(value === 1n);
  const character = type.meaning === 'char' && !bits ? characterAt(bytes, 0, type.size, order) : undefined;
  return character ? `'${escapeCharacter(character.codePoint, "'")}' (${number})` : number;
}

/** `RED`, or `READ | WRITE | 0x40` where the enumerators are flags. */
function enumText(enumerators: readonly Enumerator[], value: bigint, width: number): string | undefined {
  const exact = enumerators.find((candidate) => candidate.value === value);
  if (exact) return exact.name;
  let rest = BigInt.asUintN(width, value);
  const names: string[] = [];
  for (const flag of flagsOf(enumerators, width)) {
    if ((rest & flag.value) === 0n) continue;
    names.push(flag.name);
    rest &= ~flag.value;
  }
  return names.length > 0 ? [...names, ...(rest ? [formatOffset(rest)] : [])].join(' | ') : undefined;
}

/** The single bits of an enum of flags. One that counts up, even if only to 2, has none: its 3 is a bad value. */
function flagsOf(enumerators: readonly Enumerator[], width: number): Enumerator[] {
  const set = enumerators
    .map(({ name, value }) => ({ name, value: BigInt.asUintN(width, value) }))
    .filter(({ value }) => value > 0n);
  const flags = set.filter(({ value }) => (value & (value - 1n)) === 0n);
  const values = new Set(set.map(({ value }) => value));
  const countsUp = [...values].every((value) => value === 1n || values.has(value - 1n));
  return !countsUp && flags.length >= 2 && flags.length * 2 > set.length ? flags : [];
}
