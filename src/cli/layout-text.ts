import { membersOf } from '../core/types/members';
import type { Field, RecordType, Type } from '../core/types/type';
import { plural } from '../core/wording';
import { printable } from './terminal';

type Row = readonly [offset: string, size: string, type: string, name: string];

/** A heading, then a row for each member that code can name and for each stretch that none of them uses. */
export function layoutText(type: Type): string {
  const facts = `${plural(type.size, 'byte')}, aligned to ${type.align}`;
  if (type.kind !== 'record') return `${printable(type.name)}: ${facts}\n`;
  const { rows, unusedBits } = rowsOf(type);
  const heading = `${type.tag} ${type.name}: ${facts}${unusedBits > 0 ? `, ${lengthText(unusedBits)} unused` : ''}`;
  const table: Row[] = [['offset', 'size', 'type', 'name'], ...rows];
  const widths = [0, 1, 2].map((column) => table.reduce((most, row) => Math.max(most, row[column].length), 0));
  const lines = table.map(([offset, size, type, name]) =>
    ['', offset.padStart(widths[0]), size.padStart(widths[1]), type.padEnd(widths[2]), name].join('  ').trimEnd(),
  );
  return [heading, ...lines].map((line) => `${printable(line)}\n`).join('');
}

function rowsOf(record: RecordType): { rows: Row[]; unusedBits: number } {
  const rows: Row[] = [];
  let unusedBits = 0;
  let reached = 0;
  const gapUpTo = (end: number, kind: 'hole' | 'padding') => {
    // The rest of a bit-field's byte gets a row of its own, so that whole bytes are counted in bytes.
    for (const stop of [Math.min(end, Math.ceil(reached / 8) * 8), end]) {
      if (stop <= reached) continue;
      rows.push([...placeText(reached, stop - reached, reached % 8 !== 0 || stop % 8 !== 0), `(${kind})`, '']);
      unusedBits += stop - reached;
      reached = stop;
    }
  };
  for (const member of membersOf(record).toSorted((a, b) => firstBitOf(a) - firstBitOf(b))) {
    const { name, type, bits, warning } = member;
    const [start, width] = [firstBitOf(member), bits?.width ?? type.size * 8];
    gapUpTo(start, 'hole');
    rows.push([...placeText(start, width, bits !== undefined), type.name, warning ? `${name}  // ${warning}` : name]);
    reached = Math.max(reached, start + width);
  }
  gapUpTo(record.size * 8, 'padding');
  return { rows, unusedBits };
}

function firstBitOf({ offset, bits }: Field): number {
  return bits?.offset ?? offset * 8;
}

function placeText(start: number, width: number, inBits: boolean): [offset: string, size: string] {
  return inBits ? [`${Math.floor(start / 8)}:${start % 8}`, plural(width, 'bit')] : [`${start / 8}`, `${width / 8}`];
}

function lengthText(bits: number): string {
  const parts = [bits >= 8 && plural(Math.floor(bits / 8), 'byte'), bits % 8 > 0 && plural(bits % 8, 'bit')];
  return parts.filter(Boolean).join(' and ');
}
