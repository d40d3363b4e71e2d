import { HEX } from '../text/byte-text';
import { quoteString } from '../text/quoted';
import { SCALARS } from '../types/scalars';
import { isVariable, type BinaryOp, type Formula, type Rule } from '../types/variable';
import { formatCount } from '../wording';
import { fit, narrow, readInteger, readVarint, textOf, varintEnd, type Integer } from './leaves';
import { measure } from './measure';
import { findMember, indexInto, memberOf } from './names';
import type { Reader } from './reader';
import type { Place, Scope } from './scope';
import { stopAt } from './stop';

/** `at` is the offset to blame if there is no answer. */
export type Evaluator<Result = Integer> = (reader: Reader, scope: Scope | undefined, at: number) => Result;

const WIDEST_SHIFT = 128;
const BYTES_SHOWN = 32;

type Operation = (a: Integer, b: Integer) => Integer;

/** Stays with numbers while they are exact. */
function exact(fast: (a: number, b: number) => number, slow: (a: bigint, b: bigint) => bigint): Operation {
  return (a, b) => {
    const result = typeof a === 'number' && typeof b === 'number' ? fast(a, b) : NaN;
    return Number.isSafeInteger(result) ? result + 0 : narrow(slow(BigInt(a), BigInt(b)));
  };
}

const bitwise = (fast: (a: number, b: number) => number, slow: (a: bigint, b: bigint) => bigint) =>
  exact((a, b) => ((a | 0) === a && (b | 0) === b ? fast(a, b) : NaN), slow);

// prettier-ignore
const OPERATIONS: Record<Exclude<BinaryOp, '&&' | '||'>, Operation> = {
  '+': exact((a, b) => a + b, (a, b) => a + b),
  '-': exact((a, b) => a - b, (a, b) => a - b),
  '*': exact((a, b) => a * b, (a, b) => a * b),
  '/': exact((a, b) => (a - (a % b)) / b, (a, b) => a / b),
  '%': exact((a, b) => a % b, (a, b) => a % b),
  '<<': exact((a, b) => a * 2 ** b, (a, b) => a << b),
  '>>': exact((a, b) => Math.floor(a / 2 ** b), (a, b) => a >> b),
  '&': bitwise((a, b) => a & b, (a, b) => a & b),
  '^': bitwise((a, b) => a ^ b, (a, b) => a ^ b),
  '|': bitwise((a, b) => a | b, (a, b) => a | b),
  '<': (a, b) => Number(a < b),
  '>': (a, b) => Number(a > b),
  '<=': (a, b) => Number(a <= b),
  '>=': (a, b) => Number(a >= b),
  '==': (a, b) => Number(a === b),
  '!=': (a, b) => Number(a !== b),
};

export function compileRule({ formula, text }: Rule): Evaluator {
  return compile(formula, text);
}

/** For a count, a size or an offset. */
export function compileAmount(rule: Rule): Evaluator<number> {
  const evaluate = compileRule(rule);
  return (reader, scope, at) => {
    const value = evaluate(reader, scope, at);
    if (value < 0) throw stopAt(at, `${rule.text} is ${formatCount(value)}, which is negative`);
    if (typeof value === 'number') return value;
    throw stopAt(at, `${rule.text} is ${formatCount(value)}, which is more than any file holds`);
  };
}

/** Throws unless the value at `place` is what the rule expects. */
export function compileExpect(rule: Rule): (reader: Reader, place: Place, scope: Scope | undefined) => void {
  const { formula, text } = rule;
  if (formula.op === 'bytes') {
    return (reader, place) => {
      if (holdsText(reader, place, formula.bytes)) return;
      const { start, end } = bytesOf(reader, place);
      const found = reader.slice(start, Math.min(end - start, BYTES_SHOWN));
      const isPrintable = found.every((byte) => byte >= 0x20 && byte < 0x7f);
      const shown = isPrintable ? quoteString(found, 1, 'little').text : Array.from(found, (b) => HEX[b]).join(' ');
      throw stopAt(place.start, `expected ${text}, found ${shown}${end - start > BYTES_SHOWN ? '…' : ''}`);
    };
  }
  const evaluate = compileRule(rule);
  return (reader, place, scope) => {
    const [found, expected] = [valueOf(reader, place), evaluate(reader, scope, place.start)];
    if (found === expected) return;
    // A magic number is written in hex whatever the sign of its member.
    const width = place.type.kind === 'scalar' ? (place.bits?.width ?? SCALARS[place.type.scalar].size * 8) : 0;
    if (width && found < 0 && BigInt.asUintN(width, BigInt(found)) === BigInt(expected)) return;
    const shown = /^0x/i.test(text) && found >= 0 ? `0x${found.toString(16).toUpperCase()}` : String(found);
    throw stopAt(place.start, `expected ${text}, found ${shown}`);
  };
}

function compile(formula: Formula, text: string): Evaluator {
  switch (formula.op) {
    case 'constant': {
      const value = narrow(formula.value);
      return () => value;
    }
    case 'bytes':
      return (_reader, _scope, at) => {
        throw stopAt(at, `${text} uses a string where an integer is needed`);
      };
    case 'name':
    case 'member':
    case 'index': {
      const find = compilePlace(formula, text);
      return (reader, scope, at) => valueOf(reader, find(reader, scope, at));
    }
    case 'negate':
    case '~':
      return compile({ op: '-', left: constant(formula.op === '~' ? -1n : 0n), right: formula.operand }, text);
    case '!':
      return compile({ op: '==', left: formula.operand, right: constant(0n) }, text);
    case 'cast': {
      const operand = compile(formula.operand, text);
      const { bits, signed } = formula;
      return (reader, scope, at) => {
        const value = BigInt(operand(reader, scope, at));
        return narrow(signed ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value));
      };
    }
    case '?': {
      const [test, yes, no] = [formula.test, formula.yes, formula.no].map((part) => compile(part, text));
      return (reader, scope, at) => (test(reader, scope, at) ? yes : no)(reader, scope, at);
    }
    default:
      return compileBinary(formula.op, formula.left, formula.right, text);
  }
}

const constant = (value: bigint): Formula => ({ op: 'constant', value });

function compileBinary(op: BinaryOp, first: Formula, second: Formula, text: string): Evaluator {
  const [literal, other] = first.op === 'bytes' ? [first, second] : [second, first];
  if (literal.op === 'bytes' && (op === '==' || op === '!=')) {
    const find = compilePlace(other, text);
    return (reader, scope, at) => Number(holdsText(reader, find(reader, scope, at), literal.bytes) === (op === '=='));
  }
  const [left, right] = [compile(first, text), compile(second, text)];
  if (op === '&&') return (reader, scope, at) => (left(reader, scope, at) && right(reader, scope, at) ? 1 : 0);
  if (op === '||') return (reader, scope, at) => (left(reader, scope, at) || right(reader, scope, at) ? 1 : 0);
  const operate = OPERATIONS[op];
  const [divides, shifts] = [op === '/' || op === '%', op === '<<' || op === '>>'];
  return (reader, scope, at) => {
    const a = left(reader, scope, at);
    const b = right(reader, scope, at);
    if (divides && b === 0) throw stopAt(at, `${text} divides by zero`);
    if (shifts && (b < 0 || b > WIDEST_SHIFT)) throw stopAt(at, `${text} shifts by ${b} bits`);
    return operate(a, b);
  };
}

function compilePlace(formula: Formula, text: string): Evaluator<Place> {
  if (formula.op === 'index') {
    const [of, index] = [
      compilePlace(formula.of, text),
      compileAmount({ formula: formula.index, text: `the index in ${text}` }),
    ];
    return (reader, scope, at) => indexInto(reader, of(reader, scope, at), index(reader, scope, at));
  }
  if (formula.op === 'name' && formula.name === '') return (reader) => reader.element!;
  const of = formula.op === 'member' ? compilePlace(formula.of, text) : undefined;
  const name = 'name' in formula ? formula.name : 'a member';
  return (reader, scope, at) => {
    let place = of && memberOf(reader, of(reader, scope, at), name);
    if (!of) for (let outer = scope; outer && !place; outer = outer.parent) place = findMember(reader, outer, name);
    if (!place) throw stopAt(at, `${text === name ? 'it' : text} needs ${name}, which is not there`);
    return place;
  };
}

function valueOf(reader: Reader, { type, start, limit, bits }: Place): Integer {
  if (type.kind === 'varint') return readVarint(reader, type.signed, start, varintEnd(reader, start, limit));
  if (!isVariable(type) && !bits) fit(reader, start, type.size, limit, type.name);
  if (type.kind === 'scalar') {
    if (bits) fit(reader, start, Math.ceil((bits.offset + bits.width) / 8), limit, type.name);
    return readInteger(reader, type, start, bits);
  }
  if (type.kind !== 'opaque' || !type.bcd) throw stopAt(start, `a ${type.name} is used where an integer is needed`);
  const pairs = Array.from(reader.slice(start, type.size), (byte) => HEX[byte]);
  const digits = (type.bcd.order === 'little' ? pairs.reverse() : pairs).join('');
  if (!/^\d+$/.test(digits)) throw stopAt(start, `${digits} is not a decimal number`);
  return narrow(BigInt(digits));
}

function bytesOf(reader: Reader, { type, start, limit, scope }: Place) {
  if (type.kind === 'string') return textOf(reader, type, start, limit);
  return { start, end: measure(type)(reader, start, limit, scope) };
}

/** An array may be longer than the text if a NUL follows it. */
function holdsText(reader: Reader, place: Place, text: readonly number[]): boolean {
  const { start, end } = bytesOf(reader, place);
  const spare = end - start - text.length;
  if (spare < 0 || (spare > 0 && (place.type.kind === 'string' || reader.byteAt(start + text.length) !== 0))) {
    return false;
  }
  return text.every((byte, i) => reader.byteAt(start + i) === byte);
}
