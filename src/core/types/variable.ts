import type { Bits, Location, RecordType, ScalarType, Type } from './type';

/** A type whose size, or the place of whose parts, depends on the data. These may refer to themselves. */
export type VariableType = StreamType | RunType | StringType | VarintType;

/** An integer that depends on values read earlier. Constants are folded, and the arithmetic does not overflow. */
export type Formula =
  | { readonly op: 'constant'; readonly value: bigint }
  /** A string literal, which can only be compared with a text member or expected of one. */
  | { readonly op: 'bytes'; readonly bytes: readonly number[] }
  /** An earlier member of this struct or, failing that, of the nearest enclosing one. */
  | { readonly op: 'name'; readonly name: string }
  | { readonly op: 'member'; readonly of: Formula; readonly name: string }
  | { readonly op: 'index'; readonly of: Formula; readonly index: Formula }
  | { readonly op: 'negate' | '~' | '!'; readonly operand: Formula }
  | { readonly op: 'cast'; readonly bits: number; readonly signed: boolean; readonly operand: Formula }
  | { readonly op: BinaryOp; readonly left: Formula; readonly right: Formula }
  | { readonly op: '?'; readonly test: Formula; readonly yes: Formula; readonly no: Formula };

export type BinaryOp =
  '*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '&' | '^' | '|' | '<' | '>' | '<=' | '>=' | '==' | '!=' | '&&' | '||';

/** A formula with its source, for messages and the Layout view. */
export interface Rule {
  readonly formula: Formula;
  readonly text: string;
}

/** A struct that describes separate writes: each member follows the last, with no padding. */
export interface StreamType {
  readonly kind: 'stream';
  readonly name: string;
  readonly members: readonly StreamMember[];
  /**
   * Present for a struct that a compiler could lay out, whose only variable part is a last `T x[]`. Its members then
   * have offsets, and this is the struct as the compiler sees it.
   */
  readonly compiled?: RecordType;
  readonly location?: Location;
}

export interface StreamMember {
  /** Empty for an unnamed bit-field, a base class, and an anonymous struct or union. */
  readonly name: string;
  readonly type: Type;
  /** From the struct's start, where a compiler has placed the member. */
  readonly offset?: number;
  /** For a bit-field, counted from the start of the storage unit, which is one value of the member's type. */
  readonly bits?: Bits & { readonly sharesUnit: boolean };
  /** The member is there only if this is not 0. */
  readonly when?: Rule;
  /** Where the member lies, counted from the start of the applied type. It takes no room in the struct. */
  readonly at?: Rule;
  /** The member spans exactly this many bytes. */
  readonly size?: Rule;
  /** Reading stops if the member holds anything else. */
  readonly expect?: Rule;
  readonly warning?: string;
  readonly location?: Location;
}

/** An array whose count, or whose elements' size, is in the data. With no rule it runs to the end of the range. */
export interface RunType {
  readonly kind: 'run';
  readonly name: string;
  readonly element: Type;
  readonly count?: Rule;
  /** Ends after the first element for which this is not 0. Names are the element's members first; '' is the element. */
  readonly until?: Rule;
}

/** Text that ends in a NUL or, with a `prefix`, follows its length in bytes. */
export interface StringType {
  readonly kind: 'string';
  readonly name: string;
  readonly prefix?: ScalarType | VarintType;
}

/** LEB128. */
export interface VarintType {
  readonly kind: 'varint';
  readonly name: string;
  readonly signed: boolean;
}

export function isVariable(type: Type): type is VariableType {
  return type.kind === 'stream' || type.kind === 'run' || type.kind === 'string' || type.kind === 'varint';
}

/** The compiler's view of a struct that ends in `T x[]`; any other type itself. */
export function asCompiled(type: Type): Type {
  return (type.kind === 'stream' && type.compiled) || type;
}
