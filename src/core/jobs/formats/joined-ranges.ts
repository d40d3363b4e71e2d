import { lengthOf, type Range } from '../../bytes/range';
import { Snapshot } from '../../bytes/snapshot';

/** Ranges of a source back to back, and then `zeros`. */
export class JoinedRanges extends Snapshot {
  readonly size: number;

  constructor(
    private readonly source: Snapshot,
    private readonly ranges: readonly Range[],
    zeros = 0,
  ) {
    super();
    this.size = ranges.reduce((sum, range) => sum + lengthOf(range), zeros);
  }

  protected async fill(target: Uint8Array, start: number): Promise<void> {
    let [skip, rest] = [start, target];
    for (const range of this.ranges) {
      const length = Math.min(rest.length, Math.max(0, lengthOf(range) - skip));
      if (length > 0) await this.source.readInto(rest.subarray(0, length), range.start + skip);
      rest = rest.subarray(length);
      skip = Math.max(0, skip - lengthOf(range));
    }
    rest.fill(0);
  }
}
