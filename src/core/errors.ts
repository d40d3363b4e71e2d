/** A failure that the user can act on. Its message says what happened, where, and what to do, on one line. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Thrown by work that stops because it was asked to. */
export class Cancelled extends Error {
  override name = 'Cancelled';

  constructor() {
    super('Cancelled.');
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
