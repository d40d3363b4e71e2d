import { plural } from '../wording';
import { membersOf } from './members';
import type { Field, RecordType, FixedType } from './type';

/** A stretch of a record. `start` and `width` are in bits. */
export interface Part {
  /** A hole lies before a member, padding after the last. */
  readonly kind: 'member' | 'hole' | 'padding';
  readonly start: number;
  readonly width: number;
  readonly field?: Field;
}

export interface RecordMap {
  /** Each member that code can name, and each stretch that none of them uses, by offset. */
  readonly parts: readonly Part[];
  readonly unusedBits: number;
}

export function mapRecord(record: RecordType): RecordMap {
  const parts: Part[] = [];
  let unusedBits = 0;
  let reached = 0;
  const gapUpTo = (end: number, kind: Part['kind']) => {
    // The rest of a bit-field's byte is a part of its own, so that whole bytes are counted in bytes.
    for (const stop of [Math.min(end, Math.ceil(reached / 8) * 8), end]) {
      if (stop <= reached) continue;
      parts.push({ kind, start: reached, width: stop - reached });
      unusedBits += stop - reached;
      reached = stop;
    }
  };
  for (const field of membersOf(record).toSorted((a, b) => firstBitOf(a) - firstBitOf(b))) {
    const [start, width] = [firstBitOf(field), field.bits?.width ?? field.type.size * 8];
    gapUpTo(start, 'hole');
    parts.push({ kind: 'member', start, width, field });
    reached = Math.max(reached, start + width);
  }
  gapUpTo(record.size * 8, 'padding');
  return { parts, unusedBits };
}

/** The record that a member is, or is an array of. */
export function recordIn(type: FixedType | undefined): RecordType | undefined {
  if (type?.kind === 'array') return recordIn(type.element);
  return type?.kind === 'record' ? type : undefined;
}

export function firstBitOf({ offset, bits }: Field): number {
  return bits?.offset ?? offset * 8;
}

/** `['8', '4']` in bytes, or `['8:3', '5 bits']`. */
export function placeText({ start, width, field }: Part): [offset: string, size: string] {
  const inBits = field?.bits !== undefined || start % 8 !== 0 || width % 8 !== 0;
  return inBits ? [`${Math.floor(start / 8)}:${start % 8}`, plural(width, 'bit')] : [`${start / 8}`, `${width / 8}`];
}

/** `3 bytes and 5 bits`. */
export function bitsText(bits: number): string {
  const parts = [bits >= 8 && plural(Math.floor(bits / 8), 'byte'), bits % 8 > 0 && plural(bits % 8, 'bit')];
  return parts.filter(Boolean).join(' and ');
}
