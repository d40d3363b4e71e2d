import { membersOf } from '../types/members';
import { scalarType } from '../types/scalars';
import type { FixedType, RecordType, ScalarType, Type } from '../types/type';
import { isVariable, type RunType, type StreamMember, type StreamType, type StringType } from '../types/variable';
import { plural } from '../wording';
import { readVarint, textOf, varintEnd } from './leaves';
import { measure } from './measure';
import { rulesOf, type RunRules } from './measure-run';
import { checkInside } from './measure-stream';
import { meaningsIn } from './names';
import { listNames, parsePath, pathError, pathText, resolvePath, type PathStep } from './path';
import type { Reader } from './reader';
import { ABSENT, before, type Scope } from './scope';
import { stopAt, under } from './stop';
import { perObject } from './traits';

/** `count` elements that lie back to back, of each of which `select` is picked. */
export interface Piece {
  readonly type: FixedType;
  readonly select: string;
  readonly start: number;
  count: number;
  /** The index of the root element that it is part of. */
  readonly element: number;
  /** For a varint, whose bytes the piece covers. */
  readonly value?: bigint;
}

/** Elements [from, to) of a run, which are yet to be read one at a time. */
export interface Loop {
  readonly rules: RunRules;
  readonly start: number;
  readonly limit: number;
  readonly scope: Scope | undefined;
  readonly from: number;
  readonly to: number | undefined;
  readonly pick: Picker;
  /** From the element of the enclosing loop. */
  readonly path: string;
}

/**
 * What a whole value that is not fixed comes to. `values`: its members, without padding, prefixes or NULs. `bytes`: its
 * bytes. `typed`: its bytes, each with the type that it is part of.
 */
export type Form = 'values' | 'bytes' | 'typed';

export interface Picking {
  readonly reader: Reader;
  readonly picked: (Piece | Loop)[];
  element: number;
}

/** Adds what it picks of one value. For a stream that has just been measured, `own` saves doing so again. */
export type Picker = (to: Picking, start: number, limit: number, scope: Scope | undefined, own?: Scope) => void;

export const BYTE = scalarType('u8');
export const CHAR: ScalarType = { ...BYTE, name: 'char', meaning: 'char' };

/** The type of the values that `path` picks from one `type`. Throws an `InputError` if it names nothing. */
export function pickedType(type: Type, path: string, steps = parsePath(path)): Type {
  if (!isVariable(type)) return resolvePath(type, path, steps).field.type;
  const [step, ...rest] = steps;
  if (steps.length === 0) return type;
  if (step.kind !== 'member') {
    if (type.kind !== 'run') throw pathError(path, `${type.name} is not an array`);
    if (step.kind === 'slice' && step.end !== undefined && (step.start ?? 0) >= step.end) {
      throw pathError(path, `the slice ${pathText([step])} is empty; its end is not included`);
    }
    return pickedType(type.element, path, rest);
  }
  if (type.kind === 'run') throw pathError(path, `${type.name} is an array. Put [:] or an index before .${step.name}`);
  if (type.kind !== 'stream') throw pathError(path, `${type.name} has no members`);
  const meanings = meaningsIn(type).get(step.name);
  if (!meanings) throw pathError(path, `${type.name} has no member "${step.name}". ${listNames(type.members)}`);
  return meanings.map(({ index, field }) => pickedType((field ?? type.members[index!]).type, path, rest))[0];
}

export function compilePath(type: Type, path: string, form: Form): Picker {
  pickedType(type, path);
  return compile(type, parsePath(path), form, '');
}

function add(to: Picking, type: FixedType, select: string, start: number, count: number, value?: bigint): void {
  if (count > 0 && type.size > 0) to.picked.push({ type, select, start, count, element: to.element, value });
}

/** `where` is the path to the value from the nearest enclosing element of a run. */
function compile(type: Type, steps: readonly PathStep[], form: Form, where: string): Picker {
  if (!isVariable(type)) {
    const select = pathText(steps);
    return (to, start) => add(to, type, select, start, 1);
  }
  if (steps.length === 0 && (form === 'bytes' || type.kind === 'varint')) return pickBytes(type, form);
  if (type.kind === 'string') return pickString(type, form);
  if (type.kind === 'run') return pickElements(type, steps, form, where);
  if (type.kind !== 'stream') throw new RangeError(`${type.name} has no parts.`);
  const [step, ...rest] = steps;
  if (step?.kind !== 'member') return pickMembers(type, form, where);
  // Of the members that share a name, the one that is there.
  const choices = meaningsIn(type)
    .get(step.name)!
    .map(({ index, field }) => ({ index: index!, pick: pickMember(type, index!, field ? steps : rest, form, where) }));
  return (to, start, limit, scope, own = measured(to.reader, type, start, limit, scope)) => {
    for (const { index, pick } of choices) if (own.marks[2 * index] !== ABSENT) return pick(to, own);
  };
}

function measured(reader: Reader, type: StreamType, start: number, limit: number, scope: Scope | undefined): Scope {
  measure(type)(reader, start, limit, scope);
  return reader.lastScope!;
}

function pickBytes(type: Type, form: Form): Picker {
  if (type.kind === 'varint' && form === 'values') {
    return (to, start, limit) => {
      const end = varintEnd(to.reader, start, limit);
      add(to, BYTE, '', start, end - start, BigInt(readVarint(to.reader, type.signed, start, end)));
    };
  }
  const measureIt = measure(type);
  return (to, start, limit, scope) => add(to, BYTE, '', start, measureIt(to.reader, start, limit, scope) - start);
}

function pickString(type: StringType, form: Form): Picker {
  const { prefix } = type;
  return (to, start, limit) => {
    const text = textOf(to.reader, type, start, limit);
    if (form === 'values') return add(to, CHAR, '', text.start, text.end - text.start);
    if (prefix?.kind !== 'scalar') return add(to, BYTE, '', start, text.end - start + (prefix ? 0 : 1));
    add(to, prefix, '', start, 1);
    add(to, BYTE, '', text.start, text.end - text.start);
  };
}

function pickMember(type: StreamType, index: number, steps: readonly PathStep[], form: Form, where: string) {
  const member = type.members[index];
  const step = member.name && `.${member.name}`;
  const isDetached = member.at !== undefined || member.size !== undefined;
  const needsScope = isDetached || isVariable(member.type);
  // Compiled at the first use, because a stream may contain itself.
  let pick: Picker | undefined;
  return (to: Picking, own: Scope): void => {
    pick ??= member.bits
      ? compile(unitOf([member]), [{ kind: 'member', name: member.name }], form, where)
      : compile(member.type, steps, form, where + step);
    const [start, limit] = [own.marks[2 * index], own.marks[2 * index + 1]];
    const scope = needsScope ? before(own, index) : undefined;
    try {
      if (isDetached) {
        checkInside(to.reader, start, limit);
        measure(member.type)(to.reader, start, limit, scope);
      }
      pick(to, start, limit, scope);
    } catch (error) {
      throw under(step, error);
    }
  };
}

/** The bit-fields of one storage unit as a record, which ends with the last of their bytes. */
function unitOf(members: readonly StreamMember[], size = 0): RecordType {
  const fields = members.flatMap(({ name, type, bits }) =>
    name && bits && !isVariable(type) ? { name, type, bits, offset: Math.floor(bits.offset / 8), align: 1 } : [],
  );
  size ||= Math.max(0, ...fields.map(({ bits }) => Math.ceil((bits.offset + bits.width) / 8)));
  return { kind: 'record', tag: 'struct', name: members[0].type.name, size, align: 1, fields, bases: [] };
}

/** The part of a compiled struct before its last member, or the unit that starts with the bit-field at `index`. */
export const fixedPartsOf = perObject((type: StreamType) =>
  type.members.map((member, index): RecordType | undefined => {
    const { compiled, members } = type;
    if (compiled) {
      const size = members.at(-1)!.offset!;
      const fields = membersOf(compiled).filter((field) => field.offset < size);
      return index === 0 ? { ...compiled, size, fields, bases: [], vtablePointer: undefined } : undefined;
    }
    if (!member.bits || member.bits.sharesUnit || isVariable(member.type)) return undefined;
    const next = members.findIndex(({ bits }, i) => i > index && !bits?.sharesUnit);
    return unitOf(members.slice(index, next < 0 ? undefined : next), member.type.size);
  }),
);

/** A whole stream, member by member. */
function pickMembers(type: StreamType, form: Form, where: string): Picker {
  const parts = type.members.flatMap((member, index) => {
    const pick = pickMember(type, index, [], form, where);
    if (form === 'values') return member.bits && !member.name ? [] : { index, pick, type: undefined };
    const fixed = fixedPartsOf(type)[index];
    const isInFixed = member.bits !== undefined || (type.compiled !== undefined && index < type.members.length - 1);
    if (member.at || (isInFixed && !fixed)) return [];
    if (!fixed?.size) return { index, pick, type: member.type };
    return {
      index,
      type: fixed,
      pick: (to: Picking, own: Scope) => add(to, fixed, '', type.compiled ? own.start : own.marks[2 * index], 1),
    };
  });
  return (to, start, limit, scope) => {
    const { reader } = to;
    const end = measure(type)(reader, start, limit, scope);
    const own = reader.lastScope!;
    let covered = start;
    for (const { index, pick, type: part } of parts) {
      const [first, last] = [own.marks[2 * index], own.marks[2 * index + 1]];
      if (first === ABSENT) continue;
      const from = type.compiled && index === 0 ? start : first;
      if (part) add(to, BYTE, '', covered, from - covered);
      pick(to, own);
      if (part) covered = measure(part)(reader, from, last, before(own, index));
    }
    if (form === 'typed') add(to, BYTE, '', covered, end - covered);
  };
}

function pickElements(type: RunType, steps: readonly PathStep[], form: Form, path: string): Picker {
  const rules = rulesOf(type);
  const step: PathStep = steps.at(0) ?? { kind: 'slice' };
  const rest = steps.slice(1);
  const from = (step.kind === 'index' ? step.index : step.kind === 'slice' ? step.start : 0) ?? 0;
  const end = step.kind === 'index' ? from + 1 : step.kind === 'slice' ? step.end : undefined;
  if (!rules.rectangular) {
    const pick = compile(type.element, rest, form, '');
    return (to, start, limit, scope) => void to.picked.push({ rules, start, limit, scope, from, to: end, pick, path });
  }
  const select = pathText(rest);
  return (to, start, limit, scope) => {
    const element = rules.element(to.reader, start, scope);
    const count = rules.count(to.reader, start, limit, scope)!;
    if (Math.max(from, end ?? 0) > count) throw tooFew(start, count);
    add(to, element, select, start + from * element.size, (end ?? count) - from);
  };
}

export function tooFew(start: number, count: number): Error {
  return stopAt(start, `it has only ${plural(count, 'element')}, fewer than are selected`);
}
