import type { ByteOrder } from '../../types/type';

/**
 * How to turn some input bytes into output bytes. Outputs follow one another without gaps. A plan grows with the
 * members of a type and never with the length of an array.
 */
export type Plan = Words | BitMoves | Sequence | Repeat;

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

export function repeat(body: Plan, count: number, stride: number): Plan {
  if (count === 0) return copy(0);
  if (count === 1) return body;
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
  const start = joined.reduce((least, { offset }) => Math.min(least, offset), Infinity);
  const end = joined.reduce((most, { offset, plan }) => Math.max(most, offset + plan.span), 0);
  const size = joined.reduce((sum, { plan }) => sum + plan.size, 0);
  const shifted = joined.map(({ offset, plan }) => ({ offset: offset - start, plan }));
  return { offset: start, plan: { kind: 'sequence', parts: shifted, span: end - start, size } };
}
