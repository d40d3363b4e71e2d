import { membersOf, rangeOfMember } from '../types/members';
import type { Field, RecordType } from '../types/type';
import { isVariable, type StreamType } from '../types/variable';
import { plural } from '../wording';
import { fit } from './leaves';
import { measure } from './measure';
import { elementOf } from './measure-run';
import type { Reader } from './reader';
import { ABSENT, before, type Place, type Scope } from './scope';
import { stopAt } from './stop';
import { perObject } from './traits';

/** From this depth on, a struct that a formula looks into is remembered: each level would double the work. */
const DEEP = 4;

/** What a name means in a struct: a member of a stream, a field of a record, or a field of an anonymous member. */
export interface Meaning {
  readonly index?: number;
  readonly field?: Field;
}

/** The last declared first, since members under different conditions may share a name. */
export const meaningsIn = perObject((type: StreamType | RecordType) => {
  const meanings = new Map<string, Meaning[]>();
  const add = (name: string, meaning: Meaning) => meanings.set(name, [meaning, ...(meanings.get(name) ?? [])]);
  if (type.kind === 'record') for (const field of membersOf(type)) add(field.name, { field });
  else {
    for (const [index, member] of type.members.entries()) {
      if (member.name) add(member.name, { index });
      else if (member.type.kind === 'record') {
        for (const field of membersOf(member.type)) add(field.name, { index, field });
      }
    }
  }
  return meanings;
});

/** Where a member of `scope` lies, if it has been read and is there. */
export function findMember(reader: Reader, scope: Scope, name: string): Place | undefined {
  const { type, marks } = scope;
  for (const { index, field } of meaningsIn(type).get(name) ?? []) {
    if (index === undefined || type.kind === 'record')
      return field && placeOfField(field, scope.start, reader.room.end);
    if (2 * index >= marks.length || marks[2 * index] === ABSENT) continue;
    const [start, limit] = [marks[2 * index], marks[2 * index + 1]];
    if (field) return placeOfField(field, start, limit);
    const member = type.members[index];
    const outer = isVariable(member.type) ? before(scope, index) : undefined;
    return { type: member.type, start, limit, scope: outer, bits: member.bits };
  }
  return undefined;
}

export function placeOfField(field: Field, recordStart: number, limit: number): Place {
  const { start } = rangeOfMember(field);
  const bits = field.bits && { ...field.bits, offset: field.bits.offset - start * 8 };
  return { type: field.type, start: recordStart + start, limit, scope: undefined, bits };
}

export function memberOf(reader: Reader, { type, start, limit, scope }: Place, name: string): Place | undefined {
  if (type.kind === 'record') {
    const field = meaningsIn(type).get(name)?.[0].field;
    return field && placeOfField(field, start, limit);
  }
  if (type.kind !== 'stream') return undefined;
  if (scope && scope.depth >= DEEP) reader.index.track(type, start, limit, scope);
  measure(type)(reader, start, limit, scope);
  return findMember(reader, reader.lastScope!, name);
}

export function indexInto(reader: Reader, place: Place, index: number): Place {
  const { type, start, limit } = place;
  if (type.kind === 'run') return elementOf(reader, type, place, index);
  if (type.kind !== 'array') throw stopAt(start, `${type.name} is not an array`);
  if (index >= type.count) throw stopAt(start, `${type.name} has ${plural(type.count, 'element')}, and no [${index}]`);
  fit(reader, start, type.size, limit, type.name);
  return { type: type.element, start: start + index * type.element.size, limit, scope: undefined };
}
