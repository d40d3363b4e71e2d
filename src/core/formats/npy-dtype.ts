import { InputError } from '../errors';
import type { ByteOrder } from '../types/type';
import type { Literal } from './python-literal';

/** A type as it is declared: `base name[2][3]`. */
export interface Declared {
  readonly base: string;
  readonly dimensions: readonly number[];
  readonly size: number;
}

const SIMPLE = /^([<>|=]?)([a-zA-Z])(\d*)(?:\[\w+\])?$/;
const ORDERS: Partial<Record<string, ByteOrder>> = { '<': 'little', '>': 'big' };
const NUMBERS = new Map([
  ...[1, 2, 4, 8].flatMap((size) => ['i', 'u'].map((kind) => [kind + size, kind + size * 8] as const)),
  ...[2, 4, 8].map((size) => [`f${size}`, `f${size * 8}`] as const),
  ['b1', 'bool'],
  // Dates and durations count their unit.
  ['M8', 'i64'],
  ['m8', 'i64'],
]);
const COMPLEX_PARTS = new Map(Object.entries({ c8: 'f32', c16: 'f64' }));
const STRINGS = new Map(
  Object.entries({ S: { base: 'char', unit: 1 }, U: { base: 'char32_t', unit: 4 }, V: { base: 'u8', unit: 1 } }),
);

/** Longer padding is a named array, so that the spelling stays short. */
const MAX_UNNAMED_PADDING = 16;

/** The keywords of C, and the macros that are defined where a type is spelled. */
const RESERVED = new RegExp(
  `^(${`alignas alignof asm auto bool char const constexpr double enum extern false float inline int long register restrict
  short signed static static_assert struct thread_local true typedef typeof typeof_unqual decltype union unsigned void
  volatile linux unix i386 AVR NULL offsetof (U?INT\\w*|SIZE|PTRDIFF|WCHAR|WINT|SIG_ATOMIC)_(MIN|MAX|WIDTH)`
    .split(/\s+/)
    .join('|')})$`,
);

/** Spells numpy's descriptions of types in the layout language. Throws an InputError for one that it cannot. */
export class DtypeSpeller {
  /** That of the first number that has one. Numbers in the other order say so. */
  order?: ByteOrder;

  spell(descr: Literal | undefined, name = ''): Declared {
    if (typeof descr === 'string') return this.simple(descr, name && 'Complex');
    if (!Array.isArray(descr)) throw new InputError('its header describes no type');
    // A field whose elements are arrays in turn.
    if (descr.length === 2 && Array.isArray(descr[1]) && descr[1].every((size) => typeof size === 'number')) {
      return repeated(this.spell(descr[0], name), dimensionsOf(descr[1]));
    }
    const taken = new Set<string>();
    const fields = descr.map((field) => this.field(field, taken));
    const size = fields.reduce((sum, field) => sum + field.size, 0);
    const base = `struct [[gnu::packed]] ${name && `${name} `}{ ${fields.map(({ text }) => text).join(' ')} }`;
    return { base, dimensions: [], size };
  }

  private field(field: Literal, taken: Set<string>): { text: string; size: number } {
    const [label, descr, shape = []] = Array.isArray(field) ? field : [];
    // A field with a title has both in a pair.
    const name = Array.isArray(label) ? label[1] : label;
    if (typeof name !== 'string') throw new InputError('its header has a field without a name');
    const { base, dimensions, size } = repeated(this.spell(descr), dimensionsOf(shape));
    const isPadding = !name && typeof descr === 'string' && descr.includes('V');
    if (isPadding && size <= MAX_UNNAMED_PADDING) {
      return { text: size ? `unsigned char ${Array<string>(size).fill(':8').join(',')};` : '', size };
    }
    return { text: `${base} ${identifier(isPadding ? 'padding' : name, taken)}${brackets(dimensions)};`, size };
  }

  private simple(descr: string, complexName: string): Declared {
    const [, mark, kind, digits] = SIMPLE.exec(descr) ?? [];
    if (kind === 'O') throw new InputError('it holds Python objects, which are pickled and have no layout');
    const [size, code] = [Number(digits), kind + digits];
    const [number, part, text] = [NUMBERS.get(code), COMPLEX_PARTS.get(code), STRINGS.get(kind)];
    if (number) return { base: this.ordered(number, mark, size), dimensions: [], size };
    if (part) {
      const base = `struct [[gnu::packed]] ${complexName && `${complexName} `}{ ${this.ordered(part, mark, size)} real, imag; }`;
      return { base, dimensions: [], size };
    }
    if (text) return { base: this.ordered(text.base, mark, text.unit), dimensions: [size], size: size * text.unit };
    const isLong = /^(f12|f16|c24|c32)$/.test(code);
    const why = isLong ? 'is a long double, whose format the file does not state' : 'is not known';
    throw new InputError(`its type ${JSON.stringify(descr.slice(0, 40))} ${why}`);
  }

  private ordered(base: string, mark: string, size: number): string {
    if (size === 1) return base;
    const order = ORDERS[mark];
    if (!order) throw new InputError('its header does not state the byte order');
    this.order ??= order;
    return order === this.order ? base : `${order === 'big' ? 'be' : 'le'}<${base}>`;
  }
}

export function repeated({ base, dimensions, size }: Declared, outer: readonly number[]): Declared {
  return { base, dimensions: [...outer, ...dimensions], size: outer.reduce((total, count) => total * count, size) };
}

export function brackets(dimensions: readonly number[]): string {
  return dimensions.map((count) => `[${count}]`).join('');
}

export function dimensionsOf(shape: Literal | undefined): number[] {
  const isCount = (item: Literal): item is number =>
    typeof item === 'number' && Number.isSafeInteger(item) && item >= 0;
  if (Array.isArray(shape) && shape.every(isCount)) return shape;
  throw new InputError('its header has a shape that is not a list of counts');
}

/** A field may be called anything, and a member may not. */
function identifier(name: string, taken: Set<string>): string {
  let word = name.replace(/[^\p{L}\p{Nd}_]/gu, '_').replace(/^(?=$|\p{Nd}|_[_A-Z]|_(cdecl|stdcall|declspec)$)/u, 'f');
  while (RESERVED.test(word) || taken.has(word)) word += '_';
  taken.add(word);
  return word;
}
