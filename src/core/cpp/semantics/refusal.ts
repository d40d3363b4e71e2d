import type { Location } from '../../types/type';

/** Thrown where a size or a value is not certain. The message is a clause without a full stop: `Foo is not defined`. */
export class Refusal extends Error {
  override name = 'Refusal';
}

/** A wrong use of the layout language, which no compiler would point out. */
export class Misuse extends Refusal {
  constructor(
    message: string,
    readonly location: Location,
  ) {
    super(message);
  }
}

/** The result of `work`, or its refusal. */
export function attempt<T>(work: () => T): T | Refusal {
  try {
    return work();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** How deep declarations, brackets and types may nest. The C standard asks for 63. */
export const MAX_NESTING = 256;

/** How many operators may be stacked on one operand, as in a long sum. */
export const MAX_EXPRESSION_DEPTH = 1024;

/** In bytes, so that the offset of any bit is an exact `number`. */
export const MAX_TYPE_SIZE = 2 ** 50;

/** How many instances of templates, and calls of `constexpr` functions, may be open at once. */
export const MAX_INSTANCE_DEPTH = 32;

/** How many tokens may be read again for those instances and calls. */
export const MAX_INSTANCE_TOKENS = 1_000_000;

/** In characters. A name can double at each level of a recursive template. */
export const MAX_INSTANCE_NAME = 1000;
