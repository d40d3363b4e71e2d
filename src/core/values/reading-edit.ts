import { InputError } from '../errors';
import { encodeString, quote, storeNumber } from '../types/encode';
import { BASIC_SCALARS, SCALARS, type ScalarId } from '../types/scalars';
import type { ByteOrder } from '../types/type';
import { plural } from '../wording';
import { FILETIME_AT_UNIX_EPOCH, interpret, type Interpretation } from './readings';
import { bcdBytes, bytesOfDigits, numberBytes, overString, unescaped, varintBytes } from './value-bytes';
import type { Editable } from './value-edit';

type Writer = (text: string, order: ByteOrder, old: Uint8Array) => Uint8Array;

/** By the id of the reading. */
const WRITERS: Record<string, Writer> = {
  binary: (text) => {
    const digits = /^(?:0b)?([01]{1,8})$/.exec(text.trim())?.[1];
    if (!digits) throw new InputError(`${quote(text)} is not one byte in binary (00000000 to 11111111)`);
    return Uint8Array.of(parseInt(digits, 2));
  },
  ...Object.fromEntries(
    BASIC_SCALARS.map((id): [string, Writer] => [id, (text, order) => numberBytes(text, id, order)]),
  ),
  uleb128: (text) => varintBytes(text, false),
  sleb128: (text) => varintBytes(text, true),
  bcd1: (text, order) => bcdBytes(text, 1, order),
  bcd4: (text, order) => bcdBytes(text, 4, order),
  unix32: time('i32', 0, '1901-12-13T20:45:52Z to 2038-01-19T03:14:07Z'),
  unix64: time('i64', 0, 'years 1 to 9999'),
  'unix-ms': time('i64', 3, 'years 1 to 9999'),
  filetime: time('u64', 7, 'years 1601 to 9999', FILETIME_AT_UNIX_EPOCH),
  guid,
  utf8: character(1),
  utf16: character(2),
  cstring: (text, order, old) => {
    const room = old.subarray(0, old.at(-1) === 0 ? -1 : undefined);
    return Uint8Array.from([...overString(room, text, 1, order, 'the string here'), ...old.subarray(room.length)]);
  },
};

/**
 * A reading of `window`, the bytes from `start` on. Nothing says what the later bytes are, so a value keeps its length.
 * Throws an `InputError` that has no final period.
 */
export function editableReading(how: Interpretation, window: Uint8Array, start: number, order: ByteOrder): Editable {
  const reading = interpret(how, window, order);
  if (window.length < how.size) throw new InputError('it would reach past the end of the file');
  const bytes = window.slice(0, 'text' in reading ? reading.length : how.size);
  const text = 'text' in reading ? reading.text : '';
  if (text.endsWith('"…')) throw new InputError('no NUL ends it nearby; use the text pane');
  const encode = (typed: string) => {
    const next = WRITERS[how.id](typed, order, bytes);
    if (next.length === bytes.length) return next;
    throw new InputError(
      `${quote(typed)} takes ${plural(next.length, 'byte')}, and the value here has ${bytes.length}`,
    );
  };
  return { start, bytes, text: text.replace(/(?<=') U\+[\dA-F]+$/, ''), encode };
}

/** The number counts units of 10^-`decimals` seconds, and is `epoch` at the start of 1970. */
function time(scalar: ScalarId, decimals: number, span: string, epoch = 0n): Writer {
  return (text, order) => {
    const [, day, clock = '00:00:00', fraction = ''] =
      /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d:\d\d)(?:\.(\d*?)0*)?)?Z?$/.exec(text.trim()) ?? [];
    const date = new Date(`${day}T${clock}Z`);
    // Date takes 30 February for a day in March.
    if (!date.toJSON()?.startsWith(`${day}T${clock}`)) {
      throw new InputError(`${quote(text)} is not a time in UTC such as 2001-02-03T04:05:06Z`);
    }
    if (fraction.length > decimals) throw new InputError(`this time has ${plural(decimals, 'decimal')} of a second`);
    const ticks = BigInt(date.getTime() / 1000) * 10n ** BigInt(decimals) + BigInt(fraction.padEnd(decimals, '0'));
    const bytes = new Uint8Array(SCALARS[scalar].size);
    if (date.getUTCFullYear() > 0 && storeNumber(bytes, 0, scalar, order, ticks + epoch)) return bytes;
    throw new InputError(`${text.trim()} does not fit (${span})`);
  };
}

function guid(text: string, order: ByteOrder): Uint8Array {
  const groups = /^\{?([\da-f]{8})-([\da-f]{4})-([\da-f]{4})-([\da-f]{4})-([\da-f]{12})\}?$/i.exec(text.trim());
  if (!groups) throw new InputError(`${quote(text)} is not a GUID: groups of 8, 4, 4, 4 and 12 hex digits`);
  const parts = groups.slice(1).map(bytesOfDigits);
  return Uint8Array.from(parts.flatMap((part, i) => [...(order === 'little' && i < 3 ? part.reverse() : part)]));
}

function character(unit: number): Writer {
  return (text, order) => {
    const literal = text.replace(/^'(.+)'$/su, '$1').replace(/^U\+([\da-f]+)$/i, '\\u{$1}');
    const one = literal === '\\' ? literal : unescaped(literal, unit);
    if ([...one].length !== 1) throw new InputError(`${quote(text)} is not one character`);
    return encodeString(one, unit, order);
  };
}
