import { lengthOf, type Range } from '../bytes/range';
import { hexText } from '../text/byte-text';
import { characterAt, escapeCharacter, quoteString } from '../text/quoted';
import { readBits, readScalar, scalarText, viewOf } from '../types/codec';
import { isText, SCALARS } from '../types/scalars';
import type { ScalarType } from '../types/type';
import { formatOffset } from '../wording';
import { childAt, childCount, type ValueNode } from './value-tree';

/** How much of a value is looked at for its one line. */
const PREVIEW_BYTES = 1024;
const PREVIEW_CHARACTERS = 100;
const OPAQUE_BYTES = 32;

export interface ValueText {
  readonly text: string;
  /** Something that the text leaves out. */
  readonly note?: string;
}

/** The bytes that `valueText` needs. */
export function previewRange({ range }: ValueNode): Range {
  return { start: range.start, end: Math.min(range.end, range.start + PREVIEW_BYTES) };
}

/** A value on one line: a scalar exactly, a struct or an array by its first members. `bytes` are its `previewRange`. */
export function valueText(node: ValueNode, bytes: Uint8Array, room = PREVIEW_CHARACTERS): ValueText {
  const { type } = node;
  const whole = bytes.length === lengthOf(node.range);
  if (type.kind === 'scalar') return { text: whole ? scalarValueText(node, type, bytes) : '…' };
  if (type.kind === 'opaque') {
    return { text: hexText(bytes.subarray(0, OPAQUE_BYTES)) + (type.size > OPAQUE_BYTES ? ' …' : '') };
  }
  if (!isText(type)) return { text: membersText(node, bytes, room) };
  const { text, length, terminated } = quoteString(bytes, type.element.size, node.order);
  if (!terminated) return { text: whole ? text : `${text}…` };
  return bytes.subarray(length).some((byte) => byte !== 0) ? { text, note: 'bytes follow the NUL' } : { text };
}

function membersText(node: ValueNode, bytes: Uint8Array, room: number): string {
  const parts: string[] = [];
  for (let i = 0, count = childCount(node); i < count; i++) {
    const child = childAt(node, i);
    const start = child.range.start - node.range.start;
    if (room <= 0 || start > bytes.length) {
      parts.push('…');
      break;
    }
    const { text } = valueText(child, bytes.subarray(start, start + lengthOf(child.range)), room - 2);
    parts.push(child.field ? `${child.name}: ${text}` : text);
    room -= parts[i].length + 2;
    if (text === '…') break;
  }
  return node.type.kind === 'array' ? `[${parts.join(', ')}]` : `{${parts.join(', ')}}`;
}

function scalarValueText({ bits, order }: ValueNode, type: ScalarType, bytes: Uint8Array): string {
  const { kind } = SCALARS[type.scalar];
  if (kind === 'float') return scalarText(viewOf(bytes), 0, type.scalar, order);
  const value = bits
    ? readBits(bytes, bits, order, kind === 'signed')
    : BigInt(readScalar(viewOf(bytes), 0, type.scalar, order));
  const enumerator = type.enumerators?.find((candidate) => candidate.value === value);
  if (enumerator) return `${enumerator.name} (${value})`;
  if (type.meaning === 'address') return formatOffset(value);
  if (type.meaning === 'bool' && (value === 0n || value === 1n)) return String(value === 1n);
  const character = type.meaning === 'char' && !bits ? characterAt(bytes, 0, type.size, order) : undefined;
  return character ? `'${escapeCharacter(character.codePoint, "'")}' (${value})` : String(value);
}
