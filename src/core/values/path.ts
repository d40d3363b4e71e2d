import { InputError } from '../errors';
import { membersOf } from '../types/members';
import type { Field, RecordType, FixedType } from '../types/type';
import { plural } from '../wording';

export type PathStep =
  | { readonly kind: 'member'; readonly name: string }
  | { readonly kind: 'index'; readonly index: number }
  /** Elements [start, end). An absent bound is the array's own. */
  | { readonly kind: 'slice'; readonly start?: number; readonly end?: number };

/** What a path picks from one element. */
export interface PathTarget {
  /** The first picked value, with `offset` and `bits` counted from the element's start. */
  readonly field: Pick<Field, 'type' | 'offset' | 'bits'>;
  /** One for each slice, outermost first. `stride` is in bytes. */
  readonly slices: readonly { readonly count: number; readonly stride: number }[];
}

const NUMBER = String.raw`\s*(0[xX][\da-fA-F]+|\d+)?\s*`;
const SUBSCRIPT = new RegExp(String.raw`^\[${NUMBER}(?:(:)${NUMBER})?\]\s*`);
const NAMES_SHOWN = 12;

/** `a, b.c` as `a` and `b.c`. A comma inside a base's name, as in `Pair<int, char>::first`, does not split. */
export function splitPaths(list: string): string[] {
  const paths: string[] = [];
  for (let rest = list; ;) {
    const end = findOutsideTemplates(rest, ',');
    paths.push(rest.slice(0, end).trim());
    if (end === rest.length) return paths;
    rest = rest.slice(end + 1);
  }
}

/** Reads `pos.x`, `samples[2:10]`, `items[:].id`, `[3]` or `Base::x`. The empty path is the element itself. */
export function parsePath(path: string): PathStep[] {
  const steps: PathStep[] = [];
  for (let rest = path.trim(); rest;) {
    const fail = (expected: string) => new InputError(`In the path "${path}": expected ${expected} at "${rest}".`);
    if (rest.startsWith('[')) {
      const match = SUBSCRIPT.exec(rest);
      if (!match || !(match[1] || match[2])) throw fail('an index such as [3] or a slice such as [2:10]');
      const [start, end] = [match[1], match[3]].map((bound) => (bound ? Number(bound) : undefined));
      steps.push(match[2] ? { kind: 'slice', start, end } : { kind: 'index', index: Number(start) });
      rest = rest.slice(match[0].length);
    } else {
      if (steps.length > 0 && !rest.startsWith('.')) throw fail('"." or "["');
      const text = rest.replace(/^\./, '');
      const end = findOutsideTemplates(text, '.[');
      const name = text.slice(0, end).trim();
      if (!name) throw fail("a member's name");
      steps.push({ kind: 'member', name });
      rest = text.slice(end);
    }
  }
  return steps;
}

/** Throws an `InputError` that names the first step which `element` does not have. */
export function resolvePath(element: FixedType, path: string, steps = parsePath(path)): PathTarget {
  const fail = (reason: string) => pathError(path, reason);
  let field: PathTarget['field'] = { type: element, offset: 0 };
  const slices: PathTarget['slices'][number][] = [];
  for (const step of steps) {
    const { type, offset } = field;
    if (step.kind === 'member') {
      if (type.kind === 'array') throw fail(`${type.name} is an array. Put [:] or an index before .${step.name}`);
      if (type.kind !== 'record') throw fail(`${type.name} has no members`);
      const member = findMember(type, step.name);
      if (!member) throw fail(`${type.name} has no member "${step.name}". ${listNames(membersOf(type))}`);
      field = shift(member, offset);
    } else {
      if (type.kind !== 'array') throw fail(`${type.name} is not an array`);
      if (type.flexible) throw fail(`${type.name} has no fixed length, so its elements are not part of the struct`);
      const [start, end] =
        step.kind === 'index' ? [step.index, step.index + 1] : [step.start ?? 0, step.end ?? type.count];
      if (start >= type.count || end > type.count) throw fail(`${type.name} has only ${plural(type.count, 'element')}`);
      if (start >= end) throw fail(`the slice [${start}:${end}] is empty; its end is not included`);
      if (step.kind === 'slice') slices.push({ count: end - start, stride: type.element.size });
      field = { type: type.element, offset: offset + start * type.element.size };
    }
  }
  return { field, slices };
}

export function pathError(path: string, reason: string): InputError {
  return new InputError(`In the path "${path}": ${reason}.`);
}

/** The text that `parsePath` reads as `steps`. */
export function pathText(steps: readonly PathStep[]): string {
  const texts = steps.map((step) => {
    if (step.kind === 'member') return `.${step.name}`;
    return step.kind === 'index' ? `[${step.index}]` : `[${step.start ?? ''}:${step.end ?? ''}]`;
  });
  return texts.join('').replace(/^\./, '');
}

/** As in C++, a base's name may qualify a member that needs no qualifying. */
function findMember(record: RecordType, name: string): PathTarget['field'] | undefined {
  const unspaced = (text: string) => text.replace(/\s/g, '');
  const wanted = unspaced(name);
  const member = membersOf(record).find((m) => unspaced(m.name) === wanted);
  if (member) return member;
  const base = record.bases.find((b) => wanted.startsWith(`${unspaced(b.name)}::`));
  if (base?.type.kind !== 'record') return undefined;
  const inherited = findMember(base.type, wanted.slice(unspaced(base.name).length + 2));
  return inherited && shift(inherited, base.offset);
}

function shift({ type, offset, bits }: PathTarget['field'], by: number): PathTarget['field'] {
  return { type, offset: offset + by, ...(bits && { bits: { ...bits, offset: bits.offset + by * 8 } }) };
}

export function listNames(members: readonly { name: string }[]): string {
  const names = members.map((member) => member.name).filter(Boolean);
  const more = names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '';
  return `It has ${names.slice(0, NAMES_SHOWN).join(', ') || 'none'}${more}`;
}

/** The index of the first of `marks` that is not between `<` and `>`, or the text's length. */
function findOutsideTemplates(text: string, marks: string): number {
  let depth = 0;
  for (let i = 0; i < text.length; i++) {
    if (text[i] === '<') depth++;
    else if (text[i] === '>') depth--;
    else if (depth <= 0 && marks.includes(text[i])) return i;
  }
  return text.length;
}
