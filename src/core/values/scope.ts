import type { Bits, ByteOrder, RecordType, Type } from '../types/type';
import type { StreamType } from '../types/variable';

/** A struct whose members a formula can name. Plain data that holds no values, only where they lie. */
export interface Scope {
  readonly type: StreamType | RecordType;
  readonly start: number;
  /** For each member of a stream that has been read: its start, or `ABSENT`, and then its limit. */
  readonly marks: number[];
  readonly parent: Scope | undefined;
  /** How many structs enclose it. */
  readonly depth: number;
}

export const ABSENT = -1;

/** Where a value lies, with all that is needed to read it. */
export interface Place {
  readonly type: Type;
  readonly start: number;
  /** The end of the bytes that it may use. */
  readonly limit: number;
  readonly scope: Scope | undefined;
  /** For a bit-field, counted from `start`. */
  readonly bits?: Bits;
}

export function scopeOf(type: Scope['type'], start: number, parent: Scope | undefined, marks: number[] = []): Scope {
  return { type, start, marks, parent, depth: parent ? parent.depth + 1 : 0 };
}

/** The scope as its member number `index` sees it: without that member and the later ones. */
export function before(scope: Scope, index: number): Scope {
  return scopeOf(scope.type, scope.start, scope.parent, scope.marks.slice(0, 2 * index));
}

export function orderOf(type: Type, fileOrder: ByteOrder): ByteOrder {
  return (type.kind === 'scalar' && type.order) || fileOrder;
}
