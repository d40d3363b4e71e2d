import { membersOf } from '../types/members';
import type { FixedType, RecordType, Type } from '../types/type';
import { compileExpect } from './formula';
import { findNul, fit, textOf, varintEnd } from './leaves';
import { countedRun, measureRun } from './measure-run';
import { measureStream } from './measure-stream';
import { placeOfField } from './names';
import type { Reader } from './reader';
import { scopeOf, type Scope } from './scope';
import { under } from './stop';
import { hasExpect, perObject } from './traits';

/** Reads as much of one value as it takes to check it and find its end, which is at most `limit`. */
export type Measure = (reader: Reader, start: number, limit: number, scope: Scope | undefined) => number;

/** Compiles a type, once. */
export const measure = perObject((type: Type): Measure => {
  switch (type.kind) {
    case 'stream':
      return measureStream(type);
    case 'run':
      return measureRun(type);
    case 'varint':
      return varintEnd;
    case 'string':
      if (type.prefix) return (reader, start, limit) => textOf(reader, type, start, limit).end;
      return (reader, start, limit) => findNul(reader, type, start, limit) + 1;
    default:
      return measureFixed(type);
  }
});

function measureFixed(type: FixedType): Measure {
  const { size, name } = type;
  if (type.kind === 'record' && hasExpect(type)) return checkRecord(type);
  if (type.kind === 'array' && hasExpect(type)) return measure(countedRun(type.element, type.count));
  return (reader, start, limit) => fit(reader, start, size, limit, name);
}

function checkRecord(type: RecordType): Measure {
  const checks = membersOf(type)
    .filter((field) => field.expect ?? hasExpect(field.type))
    .map((field) => ({
      field,
      inside: hasExpect(field.type) ? measure(field.type) : undefined,
      expect: field.expect && compileExpect(field.expect),
    }));
  return (reader, start, limit, outer) => {
    const end = fit(reader, start, type.size, limit, type.name);
    const scope = scopeOf(type, start, outer);
    for (const { field, inside, expect } of checks) {
      try {
        inside?.(reader, start + field.offset, end, scope);
        expect?.(reader, placeOfField(field, start, end), scope);
      } catch (error) {
        throw under(`.${field.name}`, error);
      }
    }
    return end;
  };
}
