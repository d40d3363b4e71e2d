import type { Range } from '../bytes/range';
import type { Field, RecordType } from './type';

const cache = new WeakMap<RecordType, readonly Field[]>();

/**
 * The members that code can name on a record: its own, its bases' and those of anonymous members, with offsets from
 * this record's start. Names are unique: a hidden or ambiguous member of a base is called `Base::name`.
 */
export function membersOf(record: RecordType): readonly Field[] {
  let members = cache.get(record);
  if (!members) cache.set(record, (members = flatten(record)));
  return members;
}

/** The bytes that a member touches, from its record's start. */
export function rangeOfMember({ offset, bits, type }: Field): Range {
  return { start: offset, end: bits ? Math.ceil((bits.offset + bits.width) / 8) : offset + type.size };
}

function flatten(record: RecordType): Field[] {
  const vtable = record.vtablePointer ? [record.vtablePointer] : [];
  const own = record.fields.flatMap((field) => (field.name ? [field] : lift(field)));
  const inherited = record.bases.map(lift);
  const uses = new Map<string, number>();
  for (const { name } of [...vtable, ...own, ...inherited.flat()]) uses.set(name, (uses.get(name) ?? 0) + 1);
  const qualified = inherited.flatMap((members, i) =>
    members.map((m) => (uses.get(m.name) === 1 ? m : { ...m, name: `${record.bases[i].name}::${m.name}` })),
  );
  return [...vtable, ...qualified, ...own];
}

function lift(outer: Field): Field[] {
  if (outer.type.kind !== 'record') return [];
  return membersOf(outer.type).map((member) => ({
    ...member,
    offset: outer.offset + member.offset,
    ...(member.bits && { bits: { ...member.bits, offset: outer.offset * 8 + member.bits.offset } }),
  }));
}
