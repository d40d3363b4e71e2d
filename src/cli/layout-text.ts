import { bitsText, mapRecord, placeText, type Part } from '../core/types/record-map';
import { smallerOrder } from '../core/types/smaller-order';
import type { Abi } from '../core/types/abi';
import { COMPILED_FACTS, mapStream, STREAM_FACTS, tailText, type StreamRow } from '../core/types/stream-map';
import type { Type } from '../core/types/type';
import { asCompiled, isVariable } from '../core/types/variable';
import { plural } from '../core/wording';
import { printable } from './terminal';

type Row = readonly [offset: string, size: string, align: string, type: string, name: string];

/** A longer type pushes its own name to the right, and no other. */
const MAX_TYPE_COLUMN = 48;

/** A heading, then a row for each member that code can name and for each stretch that none of them uses. */
export function layoutText(described: Type, abi: Abi): string {
  const type = asCompiled(described);
  if (type.kind === 'stream') {
    const table: Row[] = [['offset', 'size', '', 'type', 'name'], ...mapStream(type).map(streamRowOf)];
    return printed([`struct ${type.name}: ${STREAM_FACTS}`, ...aligned(table)]);
  }
  if (isVariable(type)) return printed([`${type.name}: its size depends on the data`]);
  const facts = `${plural(type.size, 'byte')}, aligned to ${type.align}`;
  if (type.kind !== 'record') return `${printable(type.name)}: ${facts}\n`;
  const { parts, unusedBits } = mapRecord(type);
  const heading = `${type.tag} ${type.name}: ${facts}${unusedBits > 0 ? `, ${bitsText(unusedBits)} unused` : ''}`;
  const lines = aligned([['offset', 'size', 'align', 'type', 'name'], ...parts.map(rowOf)]);
  if (described.kind === 'stream') lines.push(`  ${COMPILED_FACTS}; ${tailText(described)}`);
  const smaller = smallerOrder(type, abi);
  if (smaller) lines.push(`  ${plural(smaller.size, 'byte')} in this order: ${smaller.names.join(', ')}`);
  return printed([heading, ...lines]);
}

function printed(lines: readonly string[]): string {
  return lines.map((line) => `${printable(line)}\n`).join('');
}

/** A column with nothing in it is left out. */
function aligned(table: readonly Row[]): string[] {
  const widths = [0, 1, 2, 3].map((column) => table.reduce((most, row) => Math.max(most, row[column].length), 0));
  return table.map(([offset, size, align, type, name]) => {
    const figures = [offset, size, align].map((figure, column) => figure.padStart(widths[column])).filter(Boolean);
    return ['', ...figures, type.padEnd(Math.min(widths[3], MAX_TYPE_COLUMN)), name].join('  ').trimEnd();
  });
}

function streamRowOf({ member: { name, type, warning }, offset = '?', size = '?', rules }: StreamRow): Row {
  return [offset, size, '', type.name, [name, ...rules, ...(warning ? [`// ${warning}`] : [])].join('  ')];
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
