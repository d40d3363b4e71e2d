import { membersOf } from '../../types/members';
import type { Location, Type } from '../../types/type';
import type { Formula, Rule, StreamMember } from '../../types/variable';
import { plural } from '../../wording';
import { Misuse, Refusal } from './refusal';

type Part = Pick<StreamMember, 'name' | 'type' | 'when' | 'at' | 'size' | 'expect' | 'location'>;
type Role = 'integer' | 'text';

/** A member that a rule reads, by a path such as `head.sizes[0]`. */
interface Use {
  readonly path: Formula;
  readonly role: Role;
  /** The member that the rule is written on. */
  readonly by?: Part;
}

const NOWHERE: Location = { file: '', line: 1, column: 1 };

/** Thrown for a name that only an enclosing struct could supply. */
export class UnknownMember extends Misuse {}

/** Throws a Misuse unless every rule in `type` reads earlier members of `type`, each of a kind that suits the rule. */
export function checkRules(type: Type): void {
  const use = freeUses(type, new Map()).at(0);
  if (!use) return;
  const { message, location } = fault(
    use,
    `${rootOf(use.path)} is not defined, as a constant or as an earlier member of this struct or of one around it`,
  );
  throw new UnknownMember(message, location);
}

/** The uses that `type` leaves to the structs around it. */
function freeUses(type: Type, known: Map<object, readonly Use[]>): readonly Use[] {
  if (type.kind === 'array') return freeUses(type.element, known);
  if (type.kind === 'run') {
    const { element, count, until } = type;
    const names = new Map([['', element], ...namesIn(element)]);
    return [...usesIn(count), ...freeUses(element, known), ...usesIn(until).filter((use) => !bind(use, names))];
  }
  if (type.kind !== 'stream' && type.kind !== 'record') return [];
  // Copies under other names share their members.
  const key = type.kind === 'stream' ? type.members : type.fields;
  const cached = known.get(key);
  if (cached) return cached;
  known.set(key, []);
  const names = new Map<string, Type>();
  const free = new Map<Formula, Use>();
  for (const part of partsOf(type)) {
    for (const use of usesOf(part, known)) if (!bind(use, names)) free.set(use.path, use);
    for (const [name, inner] of part.name ? [[part.name, part.type] as const] : namesIn(part.type)) {
      names.set(name, inner);
    }
  }
  const uses = [...free.values()];
  known.set(key, uses);
  return uses;
}

function usesOf(by: Part, known: Map<object, readonly Use[]>): Use[] {
  try {
    const expected = by.expect?.formula;
    if (expected) checkExpectation(by.type, expected);
    const rules = [by.when, by.at, by.size, expected?.op === 'bytes' ? undefined : by.expect];
    return [...rules.flatMap(usesIn), ...freeUses(by.type, known)].map((use) => ({ ...use, by: use.by ?? by }));
  } catch (error) {
    const unplaced = error instanceof Refusal && !(error instanceof Misuse && error.location !== NOWHERE);
    throw unplaced ? fault({ by }, error.message) : error;
  }
}

function checkExpectation(type: Type, expected: Formula): void {
  if (expected.op !== 'bytes') {
    if (!plays(type, 'integer')) throw new Refusal(`a number cannot be expected of ${type.name}`);
  } else if (!plays(type, 'text')) throw new Refusal(`text cannot be expected of ${type.name}`);
  else if (type.kind === 'array' && expected.bytes.length > type.size) {
    throw new Refusal(`the expected text has ${plural(expected.bytes.length, 'byte')}, more than ${type.name} holds`);
  }
}

function partsOf(type: Type): readonly Part[] {
  return type.kind === 'stream' ? type.members : type.kind === 'record' ? membersOf(type) : [];
}

function namesIn(type: Type): (readonly [string, Type])[] {
  return partsOf(type).flatMap((part) => (part.name ? [[part.name, part.type] as const] : namesIn(part.type)));
}

function usesIn(rule: Rule | undefined): Use[] {
  const within = (formula: Formula, role: Role = 'integer'): Use[] => {
    switch (formula.op) {
      case 'constant':
        return [];
      case 'bytes':
        throw new Refusal('text can only be expected of a member, or compared with one by == or !=');
      case 'name':
      case 'member':
      case 'index':
        return [{ path: formula, role }, ...indicesOf(formula).flatMap((index) => within(index))];
      case '?':
        return [formula.test, formula.yes, formula.no].flatMap((part) => within(part));
      default: {
        if ('operand' in formula) return within(formula.operand);
        const { op, left, right } = formula;
        const other = left.op === 'bytes' ? right : right.op === 'bytes' ? left : undefined;
        const compares = (op === '==' || op === '!=') && other && rootOf(other) !== undefined;
        return compares ? within(other, 'text') : [...within(left), ...within(right)];
      }
    }
  };
  return rule ? within(rule.formula) : [];
}

function indicesOf(path: Formula): Formula[] {
  if (path.op === 'index') return [...indicesOf(path.of), path.index];
  if (path.op === 'member') return indicesOf(path.of);
  if (path.op === 'name') return [];
  throw new Refusal('only a member has members or elements');
}

function rootOf(path: Formula): string | undefined {
  if (path.op === 'member' || path.op === 'index') return rootOf(path.of);
  return path.op === 'name' ? path.name : undefined;
}

/** Whether `names` supplies the use. Throws if it does, with something unsuitable. */
function bind(use: Use, names: ReadonlyMap<string, Type>): boolean {
  const root = names.get(rootOf(use.path) ?? '');
  if (!root) return false;
  const follow = (path: Formula): { text: string; type: Type } => {
    if (path.op !== 'member' && path.op !== 'index') return { text: rootOf(path) || 'the element', type: root };
    const { text, type } = follow(path.of);
    if (path.op === 'member') {
      const member = namesIn(type).find(([name]) => name === path.name);
      if (!member) throw fault(use, `${type.name} has no member ${path.name}`);
      return { text: `${text}.${path.name}`, type: member[1] };
    }
    if (type.kind !== 'array' && type.kind !== 'run') throw fault(use, `${text} is ${type.name}, not an array`);
    return { text: `an element of ${text}`, type: type.element };
  };
  const { text, type } = follow(use.path);
  if (plays(type, use.role)) return true;
  throw fault(use, `${text} is ${type.name}, where ${use.role === 'text' ? 'text' : 'an integer'} is needed`);
}

function plays(type: Type, role: Role): boolean {
  if (role === 'integer') {
    if (type.kind === 'opaque') return type.bcd !== undefined;
    return type.kind === 'varint' || (type.kind === 'scalar' && /^[iu]/.test(type.scalar));
  }
  if (type.kind !== 'array' && type.kind !== 'run') return type.kind === 'string';
  return type.element.kind === 'scalar' && type.element.size === 1;
}

function fault({ by }: Pick<Use, 'by'>, message: string): Misuse {
  return new Misuse(by ? `member ${by.name || '(unnamed)'}: ${message}` : message, by?.location ?? NOWHERE);
}
