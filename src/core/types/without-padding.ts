import { membersOf, rangeOfMember } from './members';
import type { Field, FixedType, RecordType } from './type';

/** Closes the holes that a header's own `#pragma pack` or `alignas` keeps in a layout whose default packing is 1. */
export function withoutPadding(type: FixedType): FixedType {
  if (type.kind === 'record') return packedRecord(type);
  if (type.kind !== 'array') return type;
  const element = withoutPadding(type.element);
  return element === type.element ? type : { ...type, element, size: element.size * type.count, align: 1 };
}

function packedRecord(record: RecordType): RecordType {
  const { vtablePointer, bases, fields } = record;
  const members = [vtablePointer ?? [], bases, fields].flat().sort((a, b) => a.offset - b.offset);
  const types = members.map(({ type }) => withoutPadding(type));
  if (record.align === 1 && members.every(({ type }, i) => type === types[i])) return record;

  const moved = new Map<Field, Field>();
  let [size, oldEnd, shift] = [0, 0, 0];
  members.forEach((member, i) => {
    const [type, { start, end }] = [types[i], rangeOfMember(member)];
    // Bit-fields that share a byte move together.
    if (record.tag !== 'union' && (!member.bits || start >= oldEnd)) shift = start - size;
    const bits = member.bits && { bits: { ...member.bits, offset: member.bits.offset - 8 * shift } };
    const field = { ...member, type, offset: start - shift, align: 1, ...bits };
    const isEmptyBase = bases.includes(member) && type.kind === 'record' && membersOf(type).length === 0;
    if (!isEmptyBase) size = Math.max(size, rangeOfMember(field).end);
    oldEnd = end;
    moved.set(member, field);
  });
  const move = (member: Field) => moved.get(member) ?? member;
  return {
    ...record,
    size,
    align: 1,
    fields: fields.map(move),
    bases: bases.map(move),
    ...(vtablePointer && { vtablePointer: move(vtablePointer) }),
  };
}
