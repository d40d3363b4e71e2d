import type { ScalarId } from './scalars';
import type { Rule, VariableType } from './variable';

export type ByteOrder = 'little' | 'big';

/** A place in a header. Line and column count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** How bytes are read. Types are plain data, laid out for one ABI, and may share parts. */
export type Type = FixedType | VariableType;

/** A type whose size is known without the data. */
export type FixedType = ScalarType | ArrayType | RecordType | OpaqueType;

interface Sized {
  /** As the user wrote it, without `struct`: `uint32_t`, `Particle`, `char[10]`. */
  readonly name: string;
  readonly size: number;
  readonly align: number;
}

export interface Enumerator {
  readonly name: string;
  readonly value: bigint;
}

/** A number. `size` may exceed the scalar's own: an x87 `long double` has 10 bytes of value, then padding. */
export interface ScalarType extends Sized {
  readonly kind: 'scalar';
  readonly scalar: ScalarId;
  /** `char` is a code unit of text (plain `char`, `wchar_t`, `char16_t`...), so that an array of it is a string. */
  readonly meaning?: 'char' | 'bool' | 'address';
  /** From `be<T>` or `le<T>`: holds whatever the order of the file. */
  readonly order?: ByteOrder;
  /** Present for an enum. */
  readonly enumerators?: readonly Enumerator[];
}

/** An array of rank 2 or more is an array of arrays. */
export interface ArrayType extends Sized {
  readonly kind: 'array';
  readonly element: FixedType;
  readonly count: number;
  /** A last member `T x[]`; its count is 0. */
  readonly flexible?: boolean;
}

export interface RecordType extends Sized {
  readonly kind: 'record';
  readonly tag: 'struct' | 'class' | 'union';
  /** The direct members in declaration order, without unnamed bit-fields. */
  readonly fields: readonly Field[];
  /** The direct base classes, each named after its type. */
  readonly bases: readonly Field[];
  /** Present when this class has a vtable pointer that no base provides. */
  readonly vtablePointer?: Field;
  readonly location?: Location;
}

/** Bytes of known size whose inside means nothing in a file, such as a `std::string`. */
export interface OpaqueType extends Sized {
  readonly kind: 'opaque';
  /** `bcd<N>`: two decimal digits a byte, the most significant first unless the order is `little`. */
  readonly bcd?: { readonly order: ByteOrder };
}

export interface Field {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  readonly type: FixedType;
  /** From the record's start. For a bit-field, the byte that holds its first bit. */
  readonly offset: number;
  /** The member's alignment in this record, after packing and attributes. */
  readonly align: number;
  readonly bits?: Bits;
  /** Reading stops if the member holds anything else. */
  readonly expect?: Rule;
  /** Why the bytes may not be what the user hopes for. */
  readonly warning?: string;
  readonly location?: Location;
}

/**
 * `offset` counts from the record's start in allocation order: from each byte's least significant bit in a
 * little-endian file, from its most significant in a big-endian one.
 */
export interface Bits {
  readonly offset: number;
  readonly width: number;
}
