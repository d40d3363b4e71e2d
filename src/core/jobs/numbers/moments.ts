/** The count, mean and spread of some finite values. A variance would overflow where a deviation does not. */
export interface Moments {
  readonly count: number;
  readonly mean: number;
  /** What rounding took from `mean`. It matters when the values differ only in their last digits. */
  readonly remainder: number;
  readonly stddev: number;
}

/** Moments whose mean is the exact sum of `origin` and `offset`, by Knuth's two-sum. */
export function momentsAt(count: number, origin: number, offset: number, stddev: number): Moments {
  const mean = origin + offset;
  const added = mean - origin;
  return { count, mean, remainder: origin - (mean - added) + (offset - added), stddev };
}

export function scaleMoments({ count, mean, remainder, stddev }: Moments, factor: number): Moments {
  return { count, mean: mean * factor, remainder: remainder * factor, stddev: stddev * factor };
}

/** The pairwise update of Chan, Golub and LeVeque. */
export function mergeMoments(a: Moments | undefined, b: Moments | undefined): Moments | undefined {
  return a && b ? merge(a, b) : (a ?? b);
}

function merge(a: Moments, b: Moments): Moments {
  const step = b.mean - a.mean + (b.remainder - a.remainder);
  if (Math.abs(step) === Infinity) return scaleMoments(merge(scaleMoments(a, 0.25), scaleMoments(b, 0.25)), 4);
  const count = a.count + b.count;
  const [rootA, rootB] = [Math.sqrt(a.count / count), Math.sqrt(b.count / count)];
  const stddev = Math.hypot(rootA * a.stddev, rootB * b.stddev, rootA * rootB * step);
  return momentsAt(count, a.mean, a.remainder + step * (b.count / count), stddev);
}

export function spreadOf(moments: Moments | undefined): { mean?: number; stddev?: number; moments?: Moments } {
  // Rounding can carry the deviation of the very largest doubles one step too far.
  return moments ? { mean: moments.mean, stddev: Math.min(moments.stddev, Number.MAX_VALUE), moments } : {};
}
