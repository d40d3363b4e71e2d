import { membersOf } from '../../core/types/members';
import { bitsText, mapRecord, placeText, type Part } from '../../core/types/record-map';
import { mapStream, STREAM_FACTS, type StreamRow } from '../../core/types/stream-map';
import { formatCount, formatOffset, plural } from '../../core/wording';
import type { Subject } from '../../node/header-cursor';

/** The paragraphs of a hover, as plain text. */
export function hoverLines(subject: Subject): string[] {
  if ('refusal' in subject) return [`${subject.name} cannot be laid out: ${subject.refusal}.`];
  const { name, record, member } = subject;
  if (record.kind === 'stream') {
    return member === undefined ? [`${name}: ${STREAM_FACTS}`] : streamMemberLines(name, mapStream(record)[member]);
  }
  const { parts, unusedBits } = mapRecord(record);
  if (member === undefined) {
    const tail = widthOf(parts.filter(({ kind }) => kind === 'padding'));
    const where = tail === 0 ? '' : tail === unusedBits ? ' at the end' : ` (${bitsText(tail)} at the end)`;
    const padding = unusedBits === 0 ? 'no padding' : `padding ${bitsText(unusedBits)}${where}`;
    return [`${name}: size ${plural(record.size, 'byte')}, alignment ${record.align}, ${padding}`];
  }
  const field = membersOf(record)[member];
  const index = parts.findIndex((part) => part.field === field);
  const next = parts.findIndex((part, i) => i > index && part.kind === 'member');
  const after = widthOf(parts.slice(index + 1, next < 0 ? undefined : next));
  const offset = field.bits
    ? placeText(parts[index])[0].replace(':', ', bit ')
    : `${formatCount(field.offset)}${field.offset > 9 ? ` (${formatOffset(field.offset)})` : ''}`;
  const size = field.bits ? plural(field.bits.width, 'bit') : plural(field.type.size, 'byte');
  const padding = after > 0 ? `, then ${bitsText(after)} of padding` : '';
  const line = `${name}::${field.name}: offset ${offset}, size ${size}, alignment ${field.align}${padding}`;
  return field.warning ? [line, field.warning] : [line];
}

function streamMemberLines(owner: string, { member, offset, size, bytes, rules }: StreamRow): string[] {
  const facts = [
    `offset ${offset?.replace(':', ', bit ') ?? 'varies'}`,
    `size ${member.bits ? size : bytes === undefined ? 'varies' : plural(bytes, 'byte')}`,
    ...rules,
  ];
  const line = `${owner}::${member.name}: ${facts.join(', ')}`;
  return member.warning ? [line, member.warning] : [line];
}

function widthOf(parts: readonly Part[]): number {
  return parts.reduce((sum, { width }) => sum + width, 0);
}

/** Markdown that shows `text` as it is. */
export function markdownText(text: string): string {
  return text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');
}
