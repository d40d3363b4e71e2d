import { Lexer } from '../core/cpp/preprocessor/lexer';
import type { Header, NamedType } from '../core/cpp/read-header';
import type { Token } from '../core/cpp/token';
import { InputError } from '../core/errors';
import { membersOf } from '../core/types/members';
import { elementIn } from '../core/types/stream-map';
import type { Location, RecordType, Type } from '../core/types/type';
import { asCompiled, type StreamType } from '../core/types/variable';

type Struct = RecordType | StreamType;

/** A record or, with `member`, the member of it at that index of `membersOf`, or of a stream's members. */
export type Subject = { readonly name: string } & (
  { readonly record: Struct; readonly member?: number } | { readonly refusal: string }
);

export interface AtCursor {
  /** What the word at the cursor names. */
  readonly word?: Subject;
  /** The spelling of the record that the word names, else of the innermost one that is defined around the cursor. */
  readonly spelling?: string;
}

/** Indices of tokens: `head { ... } tail ;`. */
interface Block {
  readonly head: number;
  readonly open: number;
  readonly close: number;
  readonly end: number;
}

const compare = (a: Location, b: Location) => a.line - b.line || a.column - b.column;
const isStruct = (type: Type) => type.kind === 'record' || type.kind === 'stream';
const isRecordOrRefused = (entry: NamedType) => 'refusal' in entry || isStruct(entry.type);

function structIn(type: Type): Struct | undefined {
  const inner = asCompiled(elementIn(type));
  return isStruct(inner) ? inner : undefined;
}

/** `text` is that of the cursor's file, before preprocessing. */
export function findAtCursor(header: Header, text: string, cursor: Location): AtCursor {
  const tokens = tokensOf(text, cursor.file, header.language);
  const at = tokens.findLastIndex((token) => compare(token, cursor) <= 0);
  const touches = (token?: Token) =>
    token?.kind === 'identifier' && token.line === cursor.line && cursor.column <= token.column + token.text.length;
  const wordAt = [at, at - 1].find((i) => touches(tokens[i]));
  // In the blank after a `;`, the cursor has left that declaration.
  const hasLeft = tokens[at]?.text === ';' && cursor.line > tokens[at].line;
  const blocks = blocksAround(tokens, hasLeft ? at + 0.5 : at);
  const owners = blocks.flatMap((block) => definedBy(block, tokens, header) ?? []);
  // A template's member has no one layout.
  const inTemplate = blocks.some(({ head, open }) => tokens.slice(head, open).some(({ text }) => text === 'template'));
  const member = wordAt === undefined || inTemplate ? undefined : memberAt(header, tokens[wordAt]);
  const scope = blocks.toReversed().flatMap((block) => scopeNames(block, tokens, header));
  const named =
    wordAt === undefined || member || isLocal(tokens[wordAt].text, blocks, tokens, header)
      ? undefined
      : typeAt(header, tokens, wordAt, scope);
  return { word: member ?? named, spelling: named?.name ?? owners.at(0)?.name };
}

/** Without directives, whose braces need not pair. */
function tokensOf(text: string, file: string, language: Header['language']): Token[] {
  const lexer = new Lexer(text, file, language, () => undefined);
  const tokens: Token[] = [];
  let inDirective = false;
  for (let token; (token = lexer.next());) {
    if (lexer.startedLine) inDirective = token.text === '#';
    if (!inDirective) tokens.push(token);
  }
  return tokens;
}

/** The innermost first. */
function blocksAround(tokens: readonly Token[], at: number): Block[] {
  const blocks: Block[] = [];
  const opened: Pick<Block, 'head' | 'open'>[] = [];
  let head = 0;
  let closed: Omit<Block, 'end'> | undefined;
  for (const [i, { text }] of tokens.entries()) {
    if (text !== ';' && text !== '{' && text !== '}') continue;
    const end = closed && (text === ';' ? i : closed.close);
    if (closed && end !== undefined && closed.head <= at && at <= end) blocks.push({ ...closed, end });
    if (text === '{') opened.push({ head, open: i });
    const start = text === '}' ? opened.pop() : undefined;
    closed = start && { ...start, close: i };
    head = i + 1;
  }
  if (closed && closed.head <= at) blocks.push({ ...closed, end: closed.close });
  // A body that is still being typed runs to the end of the file.
  const last = tokens.length - 1;
  const unclosed = opened.filter(({ head }) => head <= at).map((start) => ({ ...start, close: last, end: last }));
  return [...blocks, ...unclosed.reverse()];
}

function definedBy({ head, open, close, end }: Block, tokens: readonly Token[], header: Header): NamedType | undefined {
  const words = tokens.slice(head, open).map(({ text }) => text);
  if (words.includes('enum') || !['struct', 'class', 'union'].some((word) => words.includes(word))) return undefined;
  const declaredIn = (first: Token, last: Token) =>
    header.types.find(
      ({ location }, i) =>
        location.file === first.file &&
        compare(first, location) <= 0 &&
        compare(location, last) <= 0 &&
        isRecordOrRefused(header.types[i]),
    );
  return (
    declaredIn(tokens[head], tokens[open]) ??
    (words.includes('typedef') ? declaredIn(tokens[close], tokens[end]) : undefined)
  );
}

function scopeNames(block: Block, tokens: readonly Token[], header: Header): string[] {
  const words = tokens.slice(block.head, block.open).map(({ text }) => text);
  if (words.includes('namespace')) return words.slice(words.indexOf('namespace') + 1).filter((word) => word !== '::');
  return definedBy(block, tokens, header)?.name.split('::').slice(-1) ?? [];
}

/** Whether a template's parameter or a function's own struct hides the types of this name. Neither is laid out. */
function isLocal(name: string, blocks: readonly Block[], tokens: readonly Token[], { types }: Header): boolean {
  const declares = (token: Token, i: number, near: readonly Token[]) =>
    token.text === name &&
    /^(struct|class|union|typename)$/.test(near[i - 1]?.text) &&
    /^[{:,>=]$/.test(near[i + 1]?.text) &&
    !types.some(({ location }) => location.file === token.file && compare(location, token) === 0);
  return blocks.some(({ head, open, close }) => {
    const isNamespace = tokens.slice(head, open).some(({ text }) => text === 'namespace' || text === 'extern');
    return !isNamespace && tokens.slice(head, close).some(declares);
  });
}

/** The member that `word` declares. */
function memberAt({ types }: Header, word: Token): Subject | undefined {
  const seen = new Set<Struct>();
  const queue = types.flatMap((entry) => {
    const record = 'type' in entry ? structIn(entry.type) : undefined;
    return record ? { name: 'type' in entry && entry.type === record ? entry.name : record.name, record } : [];
  });
  for (const { name, record } of queue) {
    if (seen.has(record) || record.location?.file !== word.file) continue;
    seen.add(record);
    const inherited = new Set(
      (record.kind === 'record' ? record.bases : [])
        .flatMap(({ type }) => (type.kind === 'record' ? membersOf(type) : []))
        .map(({ location }) => location),
    );
    const members = record.kind === 'record' ? membersOf(record) : record.members;
    for (const [member, { location, type, name: own }] of members.entries()) {
      if (!location || inherited.has(location)) continue;
      if (own === word.text && compare(location, word) === 0) return { name, record, member };
      const inner = structIn(type);
      if (inner) queue.push({ name: own ? `${name}::${own}` : name, record: inner });
    }
  }
  return undefined;
}

/** The record that the name at `at` stands for, looked up from `scope` outwards. */
function typeAt(header: Header, tokens: readonly Token[], at: number, scope: readonly string[]): Subject | undefined {
  let first = at;
  while (tokens[first - 1]?.text === '::' && tokens[first - 2]?.kind === 'identifier') first -= 2;
  const before = tokens[first - 1]?.text;
  if (before === '.' || before === '->') return undefined;
  const written = tokens
    .slice(first, at + 1)
    .map(({ text }) => text)
    .join('');
  const scopes = before === '::' ? [] : scope.map((_, i) => scope.slice(0, scope.length - i));
  const names = [...scopes, []].map((path) => [...path, written].join('::'));
  if (tokens[at + 1]?.text === '<') return instanceAt(header, names, tokens, at + 1);

  const byName = (name: string) => header.types.find((entry) => entry.name === name);
  // A `using namespace` is not followed, so a name from elsewhere counts only when it is the only one.
  const elsewhere = header.types.filter(({ name }) => name.endsWith(`::${written}`));
  const entry =
    [`${before} ${written}`, ...names].map(byName).find(Boolean) ?? (elsewhere.length === 1 ? elsewhere[0] : undefined);
  if (!entry) return undefined;
  if ('refusal' in entry) return { name: entry.name, refusal: entry.refusal };
  return isStruct(entry.type) ? { name: entry.name, record: entry.type } : undefined;
}

const ANGLES: Partial<Record<string, number>> = { '<': 1, '>': -1, '>>': -2 };

/** A use of a template, such as `Vec<float, 3>`, whose `<` is at `open`. */
function instanceAt(header: Header, names: string[], tokens: readonly Token[], open: number): Subject | undefined {
  let written = '';
  for (let i = open, depth = 0; i === open || depth > 0; i++) {
    if (i === tokens.length || tokens[i].text === ';') return undefined;
    const { text } = tokens[i];
    depth += ANGLES[text] ?? 0;
    written += depth < 0 ? '>' : (/[\w,]$/.test(written) && /^\w/.test(text) ? ' ' : '') + text;
  }
  for (const name of names.map((name) => name + written)) {
    try {
      const record = asCompiled(header.resolve(name));
      if (isStruct(record)) return { name, record };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}
