import { lengthOf } from '../bytes/range';
import { InputError } from '../errors';
import { hexText } from '../text/byte-text';
import { quoteString } from '../text/quoted';
import { storeText } from '../types/encode';
import { isText } from '../types/scalars';
import type { ByteOrder, ScalarType, Type } from '../types/type';
import { isVariable, type StringType } from '../types/variable';
import { formatSize } from '../wording';
import type { ValueNode } from './value-node';
import { bcdBytes, overString, stringBytes, varintBytes } from './value-bytes';
import { integerOf, stringOf, valueText } from './value-text';

/** The longest value that a text box takes, in bytes. */
const LONGEST = 16 * 1024;

/** A value as a text box holds it, and the way back to bytes. */
export interface Editable {
  readonly start: number;
  readonly bytes: Uint8Array;
  readonly text: string;
  /** What replaces `bytes`. A bad value is an `InputError` that has no final period. */
  readonly encode: (text: string) => Uint8Array;
}

/** Undefined if nothing would change. Unchanged text is never encoded: it may not hold every bit, as with a NaN. */
export function replacementFor({ bytes, text, encode }: Editable, typed: string): Uint8Array | undefined {
  if (typed === text) return undefined;
  const next = encode(typed);
  return hexText(next) === hexText(bytes) ? undefined : next;
}

/** Whether the node is one value, and not a struct, an array or bytes that could not be read. */
export function isEditable({ type, pending, stop }: ValueNode): boolean {
  if (pending || stop?.truncated) return false;
  if (type.kind === 'opaque') return type.bcd !== undefined;
  return ['scalar', 'varint', 'string'].includes(type.kind) || (!isVariable(type) && isText(type));
}

/** `read` gives undefined for bytes that have not loaded. Throws an `InputError` that has no final period. */
export function editableValue(node: ValueNode, read: (range: ValueNode['range']) => Uint8Array | undefined): Editable {
  const { type, range, order } = node;
  if (!isEditable(node)) throw new InputError(`${type.name} is not one number or string`);
  if (lengthOf(range) > LONGEST) throw new InputError(`it is longer than ${formatSize(LONGEST)}; use the text pane`);
  const bytes = read(range);
  if (bytes?.length !== lengthOf(range)) throw new InputError('its bytes have not loaded yet');
  const editable = (text: string, encode: Editable['encode']) => ({ start: range.start, bytes, text, encode });
  const shown = valueText(node, bytes).text;
  if (type.kind === 'scalar') {
    return editable(typable(shown), (text) => scalarBytes(node, type, bytes, text));
  }
  if (type.kind === 'varint') return editable(shown, (text) => varintBytes(text, type.signed));
  if (type.kind === 'opaque') return editable(shown, (text) => bcdBytes(text, type.size, type.bcd!.order));

  const { bytes: units, unit } = stringOf(node, bytes)!;
  const { text, length } = quoteString(units, unit, order);
  const kept = type.kind === 'string' ? units : units.subarray(0, length);
  if (hexText(stringBytes(text, unit, order)) !== hexText(kept)) {
    throw new InputError('it holds bytes that are not text; use the hex pane');
  }
  if (type.kind === 'string') return editable(text, (typed) => framed(type, stringBytes(typed, 1, order), order));
  return editable(text, (typed) => overString(bytes, typed, unit, order, type.name));
}

/** Whether a type holds offsets or sizes in bytes, which a value that changes its length would make wrong. */
export function storesPlaces(type: Type, seen = new Set<Type>()): boolean {
  if (seen.has(type)) return false;
  seen.add(type);
  if (type.kind === 'run') return storesPlaces(type.element, seen);
  if (type.kind !== 'stream') return false;
  return type.members.some((member) => Boolean(member.at ?? member.size) || storesPlaces(member.type, seen));
}

/** `RED` of `RED (1)` and `'A'` of `'A' (65)`, but the number of a character that is escaped or outside ASCII. */
function typable(shown: string): string {
  const parts = /^(.*) \((-?\d+)\)$/su.exec(shown);
  if (!parts) return shown;
  return /\\|[^ -~]/.test(parts[1]) ? parts[2] : parts[1];
}

function scalarBytes(node: ValueNode, type: ScalarType, bytes: Uint8Array, text: string): Uint8Array {
  const next = bytes.slice();
  storeText(next, 0, type, node.order, text, node.bits);
  if (type.meaning === 'bool' && ![0n, 1n].includes(integerOf(node, type, next))) {
    throw new InputError(`${text.trim()} does not fit ${type.name} (false or true)`);
  }
  return next;
}

/** The text with its length before it, or its NUL after it. */
function framed({ prefix, name }: StringType, text: Uint8Array, order: ByteOrder): Uint8Array {
  if (!prefix) {
    if (text.includes(0)) throw new InputError(`a NUL would end the ${name} early`);
    return Uint8Array.from([...text, 0]);
  }
  const length = String(text.length);
  if (prefix.kind === 'varint') return Uint8Array.from([...varintBytes(length, prefix.signed), ...text]);
  const head = new Uint8Array(prefix.size);
  try {
    storeText(head, 0, prefix, order, length);
  } catch (error) {
    throw error instanceof InputError ? new InputError(`a length of ${error.message}`) : error;
  }
  return Uint8Array.from([...head, ...text]);
}
