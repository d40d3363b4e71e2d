import { SCALARS, type ScalarId } from '../../types/scalars';
import type { Bits, ByteOrder } from '../../types/type';

/**
 * How to turn some input bytes into output bytes. Outputs follow one another without gaps. A plan grows with the
 * members of a type and never with the length of an array.
 */
export type Plan = Words | BitMoves | Cast | Zeros | Sequence | Repeat;

/** What a plan is made for at most. It counts an array's element once, however long the array is. */
export const MOST_VALUES = 200_000;

interface Measured {
  /** Input bytes from the first that is read to the last. */
  readonly span: number;
  /** Output bytes. */
  readonly size: number;
}

/** A run of words, each with its bytes reversed. With a width of 1 that is a plain copy. */
export interface Words extends Measured {
  readonly kind: 'words';
  readonly width: number;
}

export interface Orders {
  readonly from: ByteOrder;
  readonly to: ByteOrder;
}

/** Output bytes that are put together from parts of input bytes. */
export interface BitMoves extends Measured {
  readonly kind: 'bits';
  readonly moves: readonly BitMove[];
}

/** `output[to] |= ((input[from] >> shift) & mask) * factor`. The factor shifts bits into place, or spreads a sign bit. */
export interface BitMove {
  readonly from: number;
  readonly shift: number;
  readonly mask: number;
  readonly to: number;
  readonly factor: number;
}

/** One number as another scalar. */
export interface Cast extends Measured {
  readonly kind: 'cast';
  readonly source: ScalarId;
  readonly target: ScalarId;
  readonly orders: Orders;
  /** For a bit-field, counted from its first byte. */
  readonly bits?: Bits;
  readonly clamp: boolean;
  /** A code unit that changes between UTF-16 and UTF-32. */
  readonly isText?: boolean;
  /** From the element, with slices for the loops around it. */
  readonly path: string;
}

/** Padding. It reads nothing. */
export interface Zeros extends Measured {
  readonly kind: 'zeros';
}

export interface Sequence extends Measured {
  readonly kind: 'sequence';
  readonly parts: readonly Part[];
}

export interface Repeat extends Measured {
  readonly kind: 'repeat';
  readonly body: Plan;
  readonly count: number;
  /** Input bytes from one repetition to the next. */
  readonly stride: number;
}

/** A plan, and where its input starts. */
export interface Part {
  readonly offset: number;
  readonly plan: Plan;
}

export function words(width: number, size: number): Words {
  return { kind: 'words', width, size, span: size };
}

export function copy(size: number): Words {
  return words(1, size);
}

export function zeros(size: number): Zeros {
  return { kind: 'zeros', size, span: 0 };
}

/** One number in another byte order, or the same. */
export function swap(scalar: ScalarId, { from, to }: Orders): Words {
  const { size } = SCALARS[scalar];
  // The larger half of a double-double comes first in either order.
  return words(from === to ? 1 : scalar === 'f64x2' ? 8 : size, size);
}

export function repeat(body: Plan, count: number, stride: number): Plan {
  if (count === 0) return copy(0);
  if (count === 1) return body;
  if (body.span === 0) return zeros(body.size * count);
  if (body.kind === 'words' && body.span === stride) return words(body.width, body.size * count);
  if (body.kind === 'repeat' && body.count * body.stride === stride) {
    return repeat(body.body, body.count * count, body.stride);
  }
  return { kind: 'repeat', body, count, stride, size: body.size * count, span: (count - 1) * stride + body.span };
}

/** The parts' outputs one after another. Neighbours that can be done in one step are joined. */
export function sequence(parts: readonly Part[]): Part {
  const joined: Part[] = [];
  for (const part of parts.filter(({ plan }) => plan.size > 0)) {
    const last = joined.at(-1);
    const { plan } = part;
    const follows = last?.plan.kind === 'words' && last.offset + last.plan.span === part.offset;
    if (follows && plan.kind === 'words' && plan.width === last.plan.width) {
      joined[joined.length - 1] = { offset: last.offset, plan: words(plan.width, last.plan.size + plan.size) };
    } else joined.push(part);
  }
  if (joined.length <= 1) return joined.at(0) ?? { offset: 0, plan: copy(0) };
  const reading = joined.filter(({ plan }) => plan.span > 0);
  const start = reading.reduce((least, { offset }) => Math.min(least, offset), (reading.at(0) ?? joined[0]).offset);
  const end = reading.reduce((most, { offset, plan }) => Math.max(most, offset + plan.span), start);
  const size = joined.reduce((sum, { plan }) => sum + plan.size, 0);
  const shifted = joined.map(({ offset, plan }) => ({ offset: plan.span > 0 ? offset - start : 0, plan }));
  return { offset: start, plan: { kind: 'sequence', parts: shifted, span: end - start, size } };
}
