import { InputError } from '../../errors';
import { membersOf } from '../../types/members';
import { isText } from '../../types/scalars';
import type { Type } from '../../types/type';
import { formatCount } from '../../wording';

/** A value as the text gives it, before a type says what it means. `offset` is its place in the text. */
export type Datum = Word | List | Members;

export interface Word {
  readonly kind: 'word';
  offset: number;
  /** Undefined for `null`, and for a column that the text lacks. */
  text: string | undefined;
}

export interface List {
  readonly kind: 'list';
  offset: number;
  readonly items: readonly Datum[];
}

export interface Members {
  readonly kind: 'members';
  offset: number;
  readonly members: ReadonlyMap<string, Datum>;
}

/** What a reader makes of a block of text: elements, or bytes that are ready. Each is valid until the next. */
export type Batch = Iterable<Datum | Uint8Array>;

export interface Column {
  readonly path: string;
  readonly type: Type;
  readonly word: Word;
}

const MOST_COLUMNS = 100_000;

/** One element as a row. Setting the columns' words makes `root` that element. */
export function columnsOf(element: Type): { root: Datum; columns: Column[] } {
  const columns: Column[] = [];
  const enclosing = new Set<Type>();
  function visit(type: Type, path: string): Datum {
    if (type.kind === 'array' && !isText(type) && type.count <= MOST_COLUMNS) {
      const items = Array.from({ length: type.count }, (_, i) => visit(type.element, `${path}[${i}]`));
      return { kind: 'list', offset: -1, items };
    }
    if ((type.kind === 'record' || type.kind === 'stream') && !enclosing.has(type)) {
      enclosing.add(type);
      const members = new Map<string, Datum>();
      for (const { name, type: inner } of namedMembers(type)) {
        if (!members.has(name)) members.set(name, visit(inner, path ? `${path}.${name}` : name));
      }
      enclosing.delete(type);
      return { kind: 'members', offset: -1, members };
    }
    const word: Word = { kind: 'word', offset: -1, text: undefined };
    if (columns.push({ path, type, word }) <= MOST_COLUMNS) return word;
    throw new InputError(`${element.name} has over ${formatCount(MOST_COLUMNS)} values. Import it from JSON Lines.`);
  }
  return { root: visit(element, ''), columns };
}

export function namedMembers(type: Type): readonly { name: string; type: Type }[] {
  if (type.kind === 'record') return membersOf(type);
  if (type.kind !== 'stream') return [];
  return type.members.flatMap((member) => (member.name ? [member] : namedMembers(member.type)));
}

export function takesText(type: Type): boolean {
  if (type.kind !== 'array' && type.kind !== 'run') return type.kind === 'string';
  return type.element.kind === 'scalar' && type.element.meaning === 'char';
}

/** The same for `Pos X`, `pos_x` and `pos.x`. */
export function looseName(name: string): string {
  return name
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .replace(/(?<!\d) | (?!\d)/g, '');
}

/** Whether no value is given. With `blank`, an empty cell gives none either. */
export function isAbsent(datum: Datum | undefined, blank = false): boolean {
  if (!datum) return true;
  if (datum.kind === 'word') return datum.text === undefined || (blank && datum.text === '');
  // What the text itself holds, even `{}`, is there.
  if (datum.offset >= 0) return false;
  for (const part of datum.kind === 'list' ? datum.items : datum.members.values())
    if (!isAbsent(part, blank)) return false;
  return (datum.kind === 'list' ? datum.items.length : datum.members.size) > 0;
}
