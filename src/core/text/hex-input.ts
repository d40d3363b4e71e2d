import { InputError } from '../errors';
import { quote } from '../types/encode';
import { formatOffset, plural } from '../wording';

/** A fault at `offset`, in UTF-16 units from the start of a text. The message has no final period. */
export class BadText extends InputError {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

/** `00000010: dead beef  ....` from xxd, or `00000010  de ad  |..|` from `hexdump -C`. */
const DUMP_LINE = /^\s*(?:0x)?([\da-f]{4,16})(?::\s+|\s\s+(?=[\da-f]{2}\s.*\|.*\|\s*$))/i;
/** What surrounds the bytes in source code, such as the output of `xxd -i`. */
const CODE =
  /(?:#|\/\/).*|\/\*.*?\*\/|^[\w\s]+(?:\[\w*\]|: \[u8; \d+\])?\s*=\s*(?=[{["']|b["']|$)|^[\w\s]+_len = \d+;|\bb(?=["'](?:\\x..)*["'])/g;
const DIGITS = new Int8Array(128).fill(-1);
for (let i = 0; i < 16; i++)
  for (const digit of [i.toString(16), i.toString(16).toUpperCase()]) DIGITS[digit.charCodeAt(0)] = i;

/** The bytes of `DE AD`, `dead`, `0xDE, 0xAD`, `\xde\xad` or a hex dump. Throws `BadText`. */
export function parseHex(text: string): Uint8Array {
  return new HexReader().read(text, 0);
}

/** Reads hex text in pieces that end between bytes, and for a dump between lines. */
export class HexReader {
  private bytes = new Uint8Array(0);
  private length = 0;
  /** The offset that the next line of a dump must have. */
  private expected?: number;

  read(text: string, start: number): Uint8Array {
    this.bytes = new Uint8Array(text.length >> 1);
    this.length = 0;
    for (const { 0: line, index } of text.matchAll(/[^\r\n]+/g)) {
      const at = start + index;
      if (/^\s*\*\s*$/.test(line)) throw new BadText(at, 'the dump leaves out repeated lines. Make it with hexdump -v');
      if (/^:[\da-f]{10}/i.test(line))
        throw new BadText(at, 'this is Intel HEX, whose lines hold addresses too. Convert it with objcopy');
      const dump = DUMP_LINE.exec(line);
      const isEnd =
        this.expected !== undefined && /^[\da-f]{6,}\s*$/i.test(line) && parseInt(line, 16) === this.expected;
      if (dump) this.readDumpLine(line, dump, at);
      else if (!isEnd)
        this.readWords(/[#/="']/.test(line) ? line.replace(CODE, (code) => ' '.repeat(code.length)) : line, at);
    }
    return this.bytes.subarray(0, this.length);
  }

  private readDumpLine(line: string, [head, digits]: RegExpExecArray, at: number): void {
    const offset = parseInt(digits, 16);
    if (this.expected !== undefined && offset !== this.expected) {
      throw new BadText(
        at,
        `the line is for offset ${formatOffset(offset)}, and the one before ends at ${formatOffset(this.expected)}`,
      );
    }
    const before = this.length;
    // Two spaces may split the bytes in halves, or start the text column, which has one character for each byte.
    for (const { 0: part, index } of line.slice(head.length).matchAll(/\S+(?: \S+)*/g)) {
      const rest = line.slice(head.length + index).trimEnd();
      const isText = rest.length <= this.length - before || (index > 0 && /^\|.*\|$/.test(rest));
      if (isText && !this.isSecondHalf(line, head.length + index, before)) break;
      this.readWords(part, at + head.length + index);
    }
    this.expected = offset + this.length - before;
  }

  /** In a dump with no text column, a few last bytes after the gap in the middle are as short as one. */
  private isSecondHalf(line: string, index: number, before: number): boolean {
    return (
      this.length - before === 8 &&
      /(?: [\da-f]{2}){7} {2}$/i.test(line.slice(0, index)) &&
      /^[\da-f]{2}(?: [\da-f]{2})?\s*$/i.test(line.slice(index))
    );
  }

  private readWords(text: string, start: number): void {
    for (const { 0: word, index } of text.matchAll(/\\?[^\s,;:{}[\]"'\\-]+|\\|(?<![\da-f])-/gi)) {
      const first = /^[0\\]x./i.test(word) ? 2 : 0;
      if (word[0] === '\\' && word.length > 4)
        throw new BadText(start + index, `${quote(word)} has more than 2 characters after \\x`);
      // `0xA` is one byte, as in C.
      const step = first === 2 && word.length === 3 ? 1 : 2;
      for (let i = first; i < word.length; i += step) {
        const high = step === 1 ? 0 : digitAt(word, i);
        const low = digitAt(word, i + step - 1);
        if (high < 0 || low < 0) throw faultIn(word, first, start + index);
        this.bytes[this.length++] = high * 16 + low;
      }
    }
  }
}

const digitAt = (word: string, index: number) => DIGITS[word.charCodeAt(index)] ?? -1;

function faultIn(word: string, first: number, offset: number): BadText {
  const bad = word.slice(first).search(/[^\da-f]/i);
  if (bad < 0)
    return new BadText(offset, `${quote(word)} has ${plural(word.length - first, 'hex digit')}, and a byte takes 2`);
  return new BadText(
    offset + first + bad,
    `${quote(word[first + bad])} in ${quote(word)} is not a hex digit (0 to 9, A to F)`,
  );
}
