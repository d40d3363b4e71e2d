import { InputError } from '../errors';
import { formatOffset } from '../wording';

/** Where and why reading stopped. */
export interface Stop {
  /** From the root: `[0].cells`. */
  readonly path: string;
  readonly offset: number;
  /** A clause without a full stop. */
  readonly reason: string;
  /** Nothing is wrong with the bytes but that they end too soon. */
  readonly truncated?: boolean;
}

export function stopText(
  { path, offset, reason }: Stop,
  offsetText: (offset: number) => string = formatOffset,
): string {
  return `Reading stopped at ${path && `${path}, `}offset ${offsetText(offset)}: ${reason}.`;
}

/** Thrown with a path from the value being read, to which each enclosing value adds its step. */
export class Stopped extends InputError {
  constructor(readonly stop: Stop) {
    super(stopText(stop));
  }
}

export function stopAt(offset: number, reason: string, truncated?: true): Stopped {
  return new Stopped({ path: '', offset, reason, ...(truncated && { truncated }) });
}

/** `error` as seen from the value that holds `step`. */
export function under(step: string, error: unknown): unknown {
  return error instanceof Stopped ? new Stopped({ ...error.stop, path: step + error.stop.path }) : error;
}
