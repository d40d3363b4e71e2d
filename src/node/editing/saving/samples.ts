import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { intersect, type Range } from '../../../core/bytes/range';
import { readAt } from './file-bytes';

const COUNT = 16;
const LENGTH = 16 * 1024;

/** A fixed number of evenly spread blocks, which stand for the bytes of a file that a patch leaves alone. */
export class Samples {
  private constructor(private readonly blocks: readonly (Range & { readonly bytes: Buffer })[]) {}

  /** Samples the first `size` bytes, all of them when they are few. */
  static async of(file: FileHandle, size: number): Promise<Samples> {
    const length = Math.min(LENGTH, Math.ceil(size / COUNT));
    const blocks = Array.from({ length: COUNT }, async (_, index) => {
      const start = Math.floor(((size - length) * index) / (COUNT - 1));
      return { start, end: start + length, bytes: await readAt(file, start, length) };
    });
    return new Samples(await Promise.all(blocks));
  }

  leaveOut(range: Range): void {
    for (const block of this.blocks) {
      const { start, end } = intersect(block, range);
      if (start < end) block.bytes.subarray(start - block.start, end - block.start).fill(0);
    }
  }

  digest(): Buffer {
    return this.blocks.reduce((hash, { bytes }) => hash.update(bytes), createHash('sha256')).digest();
  }
}
