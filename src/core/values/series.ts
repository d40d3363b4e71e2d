import type { Type } from '../types/type';
import type { Placement } from './placement';

/** The numbers that a job reads: what `select` picks from each element, in file order, with arrays flattened. */
export interface Series {
  /** One element. */
  readonly type: Type;
  readonly placement: Placement;
  /** A path from one element; empty for the element itself. */
  readonly select: string;
}
