/** Thrown where a size or a value is not certain. The message is a clause without a full stop: `Foo is not defined`. */
export class Refusal extends Error {
  override name = 'Refusal';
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
