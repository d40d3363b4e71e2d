import type { Range } from '../bytes/range';
import { InputError } from '../errors';
import { formatCount, formatOffset, plural } from '../wording';

export interface OffsetContext {
  readonly cursor: number;
  readonly size: number;
  /** A plain number at or above the base address is an address; a smaller one is an offset in the file. */
  readonly base: bigint;
}

const UNITS = new Map<string, bigint>([
  ['', 1n],
  ...[...'kmgtp'].flatMap((letter, i): [string, bigint][] => [
    [letter, 1024n ** BigInt(i + 1)],
    [`${letter}ib`, 1024n ** BigInt(i + 1)],
    [`${letter}b`, 1000n ** BigInt(i + 1)],
  ]),
]);

const MAX_LENGTH = 1000;

/** A count or a size: `4096`, `0x40+3*24`, `1.5 MiB`. */
export function parseAmount(text: string): number {
  const { value } = evaluate(text, new Map());
  if (value < 0n) throw new InputError(`${text.trim()} is negative.`);
  if (value > Number.MAX_SAFE_INTEGER) throw new InputError(`${text.trim()} is above the limit of 2^53 - 1.`);
  return Number(value);
}

/** The offset of a byte: an amount, `+16` or `-16` from the cursor, `end-4`. `end` alone is the last byte. */
export function parseOffset(text: string, context: OffsetContext): number {
  if (text.trim().toLowerCase() === 'end') return Math.max(0, context.size - 1);
  return parsePosition(text, context, context.cursor, context.size - 1);
}

/** `START..END` without the byte at END, `START..+LENGTH`, `START..`, `..END`, or a length from the cursor. */
export function parseRange(text: string, context: OffsetContext): Range {
  const parts = text.split(/\.\.|:/);
  if (parts.length > 2) throw new InputError('A range has two ends: START..END or START..+LENGTH.');
  const single = /^\s*(-|end\b)/i.test(text) ? [text, /end/i.test(text) ? '' : 'here'] : ['here', `here+${text}`];
  const [from, to] = parts.length === 2 ? parts : single;
  if (!text.trim()) throw new InputError('Type a length or a range, such as 64 or 0x10..0x50.');
  const start = from.trim() ? parsePosition(from, context, context.cursor, context.size - 1) : 0;
  const end = to.trim() ? parsePosition(to, context, start, context.size) : context.size;
  if (end > start) return { start, end };
  throw new InputError(`The range ends at ${formatOffset(end)}, which is not after its start, ${formatOffset(start)}.`);
}

function parsePosition(text: string, { cursor, size, base }: OffsetContext, origin: number, last: number): number {
  const names = new Map([
    ['end', BigInt(size)],
    ['here', BigInt(cursor)],
  ]);
  const { value, named } = evaluate(text, names);
  const relative = /^\s*[+-]/.test(text);
  const offset = relative ? BigInt(origin) + value : !named && value >= base ? value - base : value;
  if (offset < 0n) throw new InputError(`That is ${plural(Number(-offset), 'byte')} before the start of the file.`);
  if (offset > last) {
    throw new InputError(
      `${formatOffset(offset)} (${formatCount(offset)}) is past the end of the file, which has ${plural(size, 'byte')}.`,
    );
  }
  return Number(offset);
}

function evaluate(text: string, names: ReadonlyMap<string, bigint>): { value: bigint; named: boolean } {
  if (text.length > MAX_LENGTH) throw new InputError(`The expression is longer than ${MAX_LENGTH} characters.`);
  const tokens = text.match(/\d[\w.,']*(?:\s+[kmgtp](?:i?b)?\b)?|\w+|\S/gi) ?? [];
  let at = 0;
  let named = false;

  const take = (token: string) => tokens[at] === token && ++at > 0;

  function sum(): bigint {
    let value = product();
    for (;;) {
      if (take('+')) value += product();
      else if (take('-')) value -= product();
      else return value;
    }
  }

  function product(): bigint {
    let value = factor();
    for (;;) {
      if (take('*')) value *= factor();
      else if (take('/')) {
        const divisor = factor();
        if (divisor === 0n) throw new InputError('That divides by zero.');
        value /= divisor;
      } else return value;
    }
  }

  function factor(): bigint {
    if (take('-')) return -factor();
    if (take('+')) return factor();
    if (take('(')) {
      const value = sum();
      if (!take(')')) throw new InputError('A closing ")" is missing.');
      return value;
    }
    const token = tokens.at(at++);
    if (token === undefined) {
      throw new InputError(
        at === 1 ? 'Type a number, such as 64 or 0x40.' : `A number must follow "${tokens.at(-1)}".`,
      );
    }
    const value = names.get(token.toLowerCase());
    named ||= value !== undefined;
    return value ?? parseNumber(token);
  }

  const value = sum();
  if (at < tokens.length) throw new InputError(`"${tokens[at]}" is not expected after "${tokens[at - 1]}".`);
  return { value, named };
}

function parseNumber(token: string): bigint {
  const plain = token.toLowerCase().replace(/[_'\s]|,(?=\d{3}(?!\d))/g, '');
  if (/^(0x[\da-f]+|0b[01]+|0o[0-7]+)$/.test(plain)) return BigInt(plain);
  if (/^[\da-f]+h$/.test(plain)) return BigInt(`0x${plain.slice(0, -1)}`);
  // The grid shows offsets like this in hex, and C reads them as octal.
  if (/^0+[1-9]\d+$/.test(plain)) {
    const digits = plain.replace(/^0+/, '');
    throw new InputError(`Write 0x${digits} for hex or ${digits} for decimal, not ${token}.`);
  }
  const [, whole, fraction = '', unit] = /^(\d+)(?:\.(\d+))?([a-z]*)$/.exec(plain) ?? [];
  const factor = UNITS.get(unit);
  if (factor === undefined) {
    if (/^[\da-f]+$/.test(plain)) throw new InputError(`Write hex with a prefix: 0x${token}.`);
    throw new InputError(`"${token}" is not a number. Write 4096, 0x1000, 4 KiB or a sum such as 0x40+3*24.`);
  }
  const scaled = BigInt(whole + fraction) * factor;
  const divisor = 10n ** BigInt(fraction.length);
  if (scaled % divisor !== 0n) throw new InputError(`${token} is not a whole number.`);
  return scaled / divisor;
}
