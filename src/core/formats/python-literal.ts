import { InputError } from '../errors';

/** Tuples and lists are both arrays. */
export type Literal = string | number | boolean | null | Literal[] | Map<Literal, Literal>;

const MAX_DEPTH = 64;
const TOKEN = /\s*(?:[ub]?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|(-?\d+)L?|(True|False|None|[()[\]{},:]))/suy;
const ESCAPE = /\\(?:x([\da-f]{2})|u([\da-f]{4})|U(00(?:0[\da-f]|10)[\da-f]{4})|(.))/gsu;
const ESCAPES: Partial<Record<string, string>> = { n: '\n', r: '\r', t: '\t' };
const WORDS = new Map(Object.entries({ True: true, False: false, None: null }));
const CLOSERS = new Map(Object.entries({ '(': ')', '[': ']', '{': '}' }));

/** What Python's `repr` prints for strings, integers and collections of them. Throws an InputError for other text. */
export function parseLiteral(text: string): Literal {
  let position = 0;
  const fail = () => new InputError(`its header cannot be read at character ${position + 1}`);
  const peek = () => {
    TOKEN.lastIndex = position;
    return TOKEN.exec(text);
  };
  const accept = (mark: string) => {
    const found = peek()?.[3] === mark;
    if (found) position = TOKEN.lastIndex;
    return found;
  };
  const value = (depth: number): Literal => {
    const token = peek();
    if (!token || depth > MAX_DEPTH) throw fail();
    const [whole, quoted, digits, mark] = token;
    const [word, closer] = [WORDS.get(mark), CLOSERS.get(mark)];
    if (mark && word === undefined && !closer) throw fail();
    position += whole.length;
    if (!closer) return quoted ? unquoted(quoted) : digits ? Number(digits) : (word ?? null);
    const items: Literal[] = [];
    const entries = new Map<Literal, Literal>();
    for (let more = true; !accept(closer); more = accept(',')) {
      if (!more) throw fail();
      const item = value(depth + 1);
      if (mark !== '{') items.push(item);
      else if (accept(':')) entries.set(item, value(depth + 1));
      else throw fail();
    }
    return mark === '{' ? entries : items;
  };
  const result = value(0);
  if (text.slice(position).trim()) throw fail();
  return result;
}

function unquoted(quoted: string): string {
  return quoted.slice(1, -1).replace(ESCAPE, (_, byte?: string, short?: string, long?: string, plain?: string) => {
    if (plain !== undefined) return ESCAPES[plain] ?? plain;
    return String.fromCodePoint(parseInt(byte ?? short ?? long ?? '', 16));
  });
}
