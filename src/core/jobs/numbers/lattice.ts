/** `count` things, each `stride` bytes after the last. */
export interface Axis {
  readonly count: number;
  readonly stride: number;
}

/** The offsets of the values of nested arrays, which ascend with their index. */
export class Lattice {
  readonly count: number;
  /** The mean distance from one value to the next. */
  readonly bytesEach: number;
  /** Innermost first, with those that continue each other made one. There are at least two. */
  readonly axes: readonly Axis[];

  /** `axes` are outermost first. `size` is the stride of a lone value. */
  constructor(
    private readonly start: number,
    axes: readonly Axis[],
    size: number,
  ) {
    const merged: Axis[] = [];
    for (const axis of axes.filter(({ count }) => count !== 1).reverse()) {
      const inner = merged.at(-1);
      if (!inner || inner.count * inner.stride !== axis.stride) merged.push(axis);
      else merged[merged.length - 1] = { count: inner.count * axis.count, stride: inner.stride };
    }
    if (merged.length === 0) merged.push({ count: 1, stride: size });
    if (merged.length === 1) merged.push({ count: 1, stride: merged[0].count * merged[0].stride });
    this.axes = merged;
    this.count = merged.reduce((product, { count }) => product * count, 1);
    this.bytesEach = this.count > 1 ? (this.offsetOf(this.count - 1) - start) / (this.count - 1) : size;
  }

  offsetOf(index: number): number {
    let offset = this.start;
    for (const { count, stride } of this.axes) {
      const place = index % count;
      offset += place * stride;
      index = (index - place) / count;
    }
    return offset;
  }

  /** How many values start at or before `offset`. */
  countUpTo(offset: number): number {
    let rest = offset - this.start;
    if (rest < 0 || this.count === 0) return 0;
    let index = 0;
    for (const { count, stride } of this.axes.toReversed()) {
      const place = Math.min(count - 1, Math.floor(rest / stride));
      rest -= place * stride;
      index = index * count + place;
    }
    return index + 1;
  }
}
