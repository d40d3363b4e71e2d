import { BadText } from '../../text/hex-input';
import { quote } from '../../types/encode';
import { takesText, type Datum } from './datum';
import { NumberStyle } from './number-style';
import type { Source } from './source';

const DEEPEST = 500;
const BARE = /[^\s,:[\]{}"]+/y;
/** Thrown when the text so far ends inside a value. */
const UNFINISHED = new Error('The value goes on in the next block.');

/** One value after another, on a line each or not. A list of elements stands for its elements. */
export async function readJsonLines(source: Source): Promise<void> {
  const { type, input } = source;
  source.style = new NumberStyle(source.options.decimal ?? 'point');
  const isList = takesText(type) ? !/^\s*\[\s*"/.test(input.sample) : type.kind === 'array' || type.kind === 'run';
  let openList: number | undefined;
  const batches = input.records(function* (text, start, last) {
    const parser = new JsonParser(text, start, last);
    for (;;) {
      const next = parser.peek();
      const from = parser.position;
      if (next === '') return from;
      if (next === '#' || text.startsWith('//', from)) {
        const length = text.slice(from).search(/[\r\n]/);
        if (length < 0) return last ? text.length : from;
        parser.position += length;
      } else if (!isList && next === (openList === undefined ? '[' : ']')) {
        openList = next === '[' ? start + from : undefined;
        parser.position++;
      } else if (next === ',' && (openList !== undefined || !/\d/.test(text.charAt(from + 1)))) parser.position++;
      else {
        let datum: Datum;
        try {
          datum = parser.value(0);
        } catch (error) {
          if (error !== UNFINISHED) throw error;
          if (last) throw new BadText(start + from, 'the text ends inside this value');
          return from;
        }
        yield datum;
      }
    }
  });
  for await (const batch of batches) await source.emit(batch);
  if (openList !== undefined) throw new BadText(openList, 'the text ends inside this list');
}

/** JSON in a cell. Every part of it is placed at the cell. */
export function parseCell(text: string, offset: number): Datum {
  const parser = new JsonParser(text, offset, true, 0);
  try {
    const datum = parser.value(0);
    if (parser.peek() === '') return datum;
  } catch (error) {
    if (error !== UNFINISHED) throw error;
  }
  throw new BadText(offset, `${quote(text)} is not a list such as [1, 2]`);
}

/** Unlike `JSON.parse`, keeps every digit of a number and the place of every value. */
class JsonParser {
  position = 0;

  constructor(
    private readonly text: string,
    private readonly start: number,
    private readonly last: boolean,
    private readonly scale = 1,
  ) {}

  /** The next character that is not a space, or ''. */
  peek(): string {
    for (let code; (code = this.text.charCodeAt(this.position)) <= 0x20 || code === 0xfeff;) this.position++;
    return this.text.charAt(this.position);
  }

  value(depth: number): Datum {
    const first = this.peek();
    const offset = this.offset;
    if (depth > DEEPEST) throw new BadText(offset, `values are nested more than ${DEEPEST} deep`);
    if (first === '"') return { kind: 'word', offset, text: this.string() };
    if (first === '[') {
      const items: Datum[] = [];
      for (this.position++; this.goesOn(']', items.length);) items.push(this.value(depth + 1));
      return { kind: 'list', offset, items };
    }
    if (first === '{') {
      const members = new Map<string, Datum>();
      for (this.position++; this.goesOn('}', members.size);) {
        if (this.peek() !== '"') throw this.expected('a name in double quotes');
        const at = this.offset;
        const name = this.string();
        if (members.has(name)) throw new BadText(at, `${quote(name)} is given twice`);
        if (this.peek() !== ':') throw this.expected('":"');
        this.position++;
        members.set(name, this.value(depth + 1));
      }
      return { kind: 'members', offset, members };
    }
    BARE.lastIndex = this.position;
    const word = BARE.exec(this.text)?.[0];
    if (!word) throw this.expected('a value');
    this.position += word.length;
    if (this.position === this.text.length && !this.last) throw UNFINISHED;
    return { kind: 'word', offset, text: word === 'null' ? undefined : word };
  }

  private get offset(): number {
    return this.start + this.position * this.scale;
  }

  /** Steps over the comma before the next item, or over the closing bracket. */
  private goesOn(close: string, count: number): boolean {
    if (count > 0 && this.peek() !== close) {
      if (this.peek() !== ',') throw this.expected(`"," or "${close}"`);
      this.position++;
    }
    if (this.peek() !== close) return true;
    this.position++;
    return false;
  }

  private string(): string {
    const { text, position, offset } = this;
    let escaped = false;
    let end = position + 1;
    for (let code; (code = text.charCodeAt(end)) !== 0x22; end++) {
      if (end >= text.length) throw UNFINISHED;
      if (code === 10 || code === 13) throw new BadText(offset, 'the line ends inside this string');
      if (code === 0x5c) [escaped, end] = [true, end + 1];
    }
    this.position = end + 1;
    try {
      return escaped ? (JSON.parse(text.slice(position, end + 1)) as string) : text.slice(position + 1, end);
    } catch {
      throw new BadText(offset, 'this string has an escape that JSON lacks. Write a backslash as \\\\');
    }
  }

  private expected(what: string): Error {
    const found = this.peek();
    return found === '' ? UNFINISHED : new BadText(this.offset, `JSON needs ${what} here, not ${quote(found)}`);
  }
}
