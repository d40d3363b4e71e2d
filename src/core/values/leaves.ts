import type { Range } from '../bytes/range';
import { readBits, readScalar } from '../types/codec';
import { SCALARS } from '../types/scalars';
import type { Bits, ScalarType } from '../types/type';
import type { StringType } from '../types/variable';
import { formatCount, plural } from '../wording';
import { WAITING, type Reader } from './reader';
import { stopAt, type Stopped } from './stop';

/** Exact. It is a `number` whenever it is a safe integer, so that `===` compares values. */
export type Integer = number | bigint;

const LONGEST_VARINT = 10;

export function narrow(value: bigint): Integer {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

/** The end of `size` bytes from `start`, if they are there. */
export function fit(reader: Reader, start: number, size: number, limit: number, name: string): number {
  if (size <= limit - start) return start + size;
  throw tooLong(reader, start, size, limit, name);
}

export function tooLong(reader: Reader, start: number, size: Integer, limit: number, name: string): Stopped {
  const needed = `${formatCount(BigInt(size))} ${size === 1 ? 'byte' : 'bytes'}`;
  const left = formatCount(Math.max(0, limit - start));
  return stopAt(start, `${name} needs ${needed}, and ${reader.nameOfEnd(limit)} has ${left} left`, true);
}

/** The bytes are known to be there. */
export function readInteger(reader: Reader, type: ScalarType, start: number, bits?: Bits): Integer {
  const order = type.order ?? reader.order;
  const { size, kind } = SCALARS[type.scalar];
  if (kind === 'float') throw stopAt(start, `a ${type.name} is used where an integer is needed`);
  if (bits) {
    return narrow(
      readBits(reader.slice(start, Math.ceil((bits.offset + bits.width) / 8)), bits, order, kind === 'signed'),
    );
  }
  const at = reader.seek(start, size);
  const value = readScalar(reader.view, at, type.scalar, order);
  return typeof value === 'number' ? value : narrow(value);
}

export function varintEnd(reader: Reader, start: number, limit: number): number {
  for (let at = start; at < start + LONGEST_VARINT; at++) {
    if (at >= limit) throw stopAt(start, `${reader.nameOfEnd(limit)} ends before the varint does`, true);
    if (reader.byteAt(at) < 0x80) return at + 1;
  }
  throw stopAt(start, `the varint is longer than ${LONGEST_VARINT} bytes`);
}

export function readVarint(reader: Reader, signed: boolean, start: number, end: number): Integer {
  const last = reader.byteAt(end - 1);
  const top = signed && last >= 0x40 ? last - 0x80 : last;
  if (end - start === 1) return top;
  let value = BigInt(top);
  for (let at = end - 2; at >= start; at--) value = value * 128n + BigInt(reader.byteAt(at) & 0x7f);
  return narrow(value);
}

/** The bytes of a string without its prefix or its NUL. */
export function textOf(reader: Reader, type: StringType, start: number, limit: number): Range {
  const { prefix } = type;
  if (!prefix) return { start, end: findNul(reader, type, start, limit) };
  const isVarint = prefix.kind === 'varint';
  const first = isVarint ? varintEnd(reader, start, limit) : fit(reader, start, prefix.size, limit, 'its length');
  const length = isVarint ? readVarint(reader, prefix.signed, start, first) : readInteger(reader, prefix, start);
  if (length < 0) throw stopAt(start, `its length is ${length}`);
  if (length > limit - first) throw tooLong(reader, first, length, limit, 'its text');
  return { start: first, end: first + Number(length) };
}

export function findNul(reader: Reader, type: StringType, start: number, limit: number): number {
  let progress = reader.index.find(type, start, limit, undefined);
  if (progress?.done) return progress.position;
  for (let position = progress?.position ?? start; position < limit;) {
    if (position - start > reader.reach) throw WAITING;
    const at = reader.seek(position, 1);
    const nul = reader.bytes.indexOf(0, at);
    position = Math.min(limit, position + (nul < 0 ? reader.bytes.length : nul) - at);
    const done = nul >= 0 && position < limit;
    if (progress || !done || position - start >= reader.index.spacing) {
      progress ??= reader.index.track(type, start, limit, undefined);
      Object.assign(progress, { position, done });
    }
    if (done) return position;
  }
  const searched = plural(Math.max(0, limit - start), 'byte');
  throw stopAt(start, `${reader.nameOfEnd(limit)} ends after ${searched} of the string, before its NUL`, true);
}
