import { membersOf } from '../../src/core/types/members';
import { isText } from '../../src/core/types/scalars';
import type { RecordType, Type } from '../../src/core/types/type';
import type { StreamType } from '../../src/core/types/variable';

/** A part of an element that takes one cell: a number, a string, or an array whose length varies. */
export interface Leaf {
  /** From one element: `pos.x`, `v[2]`; empty for the element itself. */
  readonly path: string;
  readonly type: Type;
  /** The same way as members' names and arrays' indexes. */
  readonly steps: readonly (string | number)[];
  /** The same way with each member as its place in the declaration. */
  readonly indexes: readonly number[];
}

interface Part {
  readonly name: string;
  readonly type: Type;
  /** How many leaves come before this member's, and how many with them. */
  readonly start: number;
  readonly end: number;
}

const parts = new WeakMap<Type, readonly Part[]>();
/** The structs whose parts are being counted. One that holds itself takes one cell there. */
const open = new Set<Type>();

function partsOf(type: RecordType | StreamType): readonly Part[] {
  let known = parts.get(type);
  if (known) return known;
  open.add(type);
  let end = 0;
  known = (type.kind === 'record' ? membersOf(type) : type.members).map((member) => {
    const start = end;
    end += open.has(member.type) ? 1 : leafCount(member.type);
    return { name: member.name, type: member.type, start, end };
  });
  open.delete(type);
  parts.set(type, known);
  return known;
}

/** Leaves are counted and found by arithmetic, so an element may have any number. */
export function leafCount(type: Type): number {
  if (type.kind === 'record' || type.kind === 'stream') return partsOf(type).at(-1)?.end ?? 0;
  return type.kind === 'array' && !isString(type) ? type.count * leafCount(type.element) : 1;
}

export function leafAt(element: Type, index: number): Leaf {
  const steps: (string | number)[] = [];
  const indexes: number[] = [];
  const entered = new Set<Type>();
  let type = element;
  for (let rest = index; !entered.has(type);) {
    entered.add(type);
    if (type.kind === 'record' || type.kind === 'stream') {
      const place = partsOf(type).findIndex(({ end }) => rest < end);
      const part: Part = partsOf(type)[place];
      indexes.push(place);
      steps.push(part.name);
      rest -= part.start;
      type = part.type;
      if (part.end - part.start === 1 && leafCount(type) !== 1) break;
    } else if (type.kind === 'array' && !isString(type)) {
      const each = leafCount(type.element);
      steps.push(Math.floor(rest / each));
      indexes.push(Math.floor(rest / each));
      rest %= each;
      type = type.element;
    }
  }
  return { path: pathOf(steps), type, steps, indexes };
}

/** The leaves [start, end) that `steps` lead into. */
export function leavesUnder(element: Type, steps: readonly (string | number)[]): { start: number; end: number } {
  let [type, start, count] = [element, 0, leafCount(element)];
  for (const step of steps) {
    if (count <= 1) break;
    if (type.kind === 'array' && typeof step === 'number') {
      type = type.element;
      count = leafCount(type);
      start += step * count;
    } else if (type.kind === 'record' || type.kind === 'stream') {
      const part: Part | undefined = partsOf(type).find(({ name }) => name === step);
      if (!part) break;
      [type, start, count] = [part.type, start + part.start, part.end - part.start];
    }
  }
  return { start, end: start + count };
}

export function pathOf(steps: readonly (string | number)[]): string {
  return steps.map((step, i) => (typeof step === 'number' ? `[${step}]` : i > 0 ? `.${step}` : step)).join('');
}

export function isString(type: Type): boolean {
  return (
    type.kind === 'string' || (type.kind === 'array' && isText(type)) || (type.kind === 'run' && isChar(type.element))
  );
}

function isChar(type: Type): boolean {
  return type.kind === 'scalar' && type.meaning === 'char';
}

export function isNumber(type: Type): boolean {
  return type.kind === 'scalar' || type.kind === 'varint';
}
