import { bitsText, mapRecord, placeText, type Part } from '../core/types/record-map';
import { smallerOrder } from '../core/types/smaller-order';
import type { Abi } from '../core/types/abi';
import type { FixedType } from '../core/types/type';
import { plural } from '../core/wording';
import { printable } from './terminal';

type Row = readonly [offset: string, size: string, align: string, type: string, name: string];

/** A heading, then a row for each member that code can name and for each stretch that none of them uses. */
export function layoutText(type: FixedType, abi: Abi): string {
  const facts = `${plural(type.size, 'byte')}, aligned to ${type.align}`;
  if (type.kind !== 'record') return `${printable(type.name)}: ${facts}\n`;
  const { parts, unusedBits } = mapRecord(type);
  const heading = `${type.tag} ${type.name}: ${facts}${unusedBits > 0 ? `, ${bitsText(unusedBits)} unused` : ''}`;
  const table: Row[] = [['offset', 'size', 'align', 'type', 'name'], ...parts.map(rowOf)];
  const widths = [0, 1, 2, 3].map((column) => table.reduce((most, row) => Math.max(most, row[column].length), 0));
  const lines = table.map(([offset, size, align, type, name]) =>
    ['', offset.padStart(widths[0]), size.padStart(widths[1]), align.padStart(widths[2]), type.padEnd(widths[3]), name]
      .join('  ')
      .trimEnd(),
  );
  const smaller = smallerOrder(type, abi);
  if (smaller) lines.push(`  ${plural(smaller.size, 'byte')} in this order: ${smaller.names.join(', ')}`);
  return [heading, ...lines].map((line) => `${printable(line)}\n`).join('');
}

function rowOf(part: Part): Row {
  const { field } = part;
  if (!field) return [...placeText(part), '', `(${part.kind})`, ''];
  return [
    ...placeText(part),
    String(field.align),
    field.type.name,
    field.warning ? `${field.name}  // ${field.warning}` : field.name,
  ];
}
