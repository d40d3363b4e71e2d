import type { FileHandle } from 'node:fs/promises';
import { BLOCK_SIZE } from '../../../core/bytes/buffered-writer';
import { mergeRanges, type Range } from '../../../core/bytes/range';
import type { Snapshot } from '../../../core/bytes/snapshot';
import { readAt } from './file-bytes';
import type { JournalRecord } from './journal-format';

/** Ranges this close share a record: the disk writes whole pages anyway, and each record costs system calls. */
const NEAR = 4096;

/** The old and new bytes of `ranges`, in ascending order and a block at most at a time. */
export async function* recordsOf(
  ranges: readonly Range[],
  file: FileHandle,
  content: Snapshot,
): AsyncGenerator<JournalRecord> {
  for (const reach of mergeRanges(ranges.map(({ start, end }) => ({ start, end: end + NEAR })))) {
    for (let start = reach.start; start < reach.end - NEAR; start += BLOCK_SIZE) {
      const end = Math.min(reach.end - NEAR, start + BLOCK_SIZE);
      yield {
        start,
        old: await readAt(file, start, end - start),
        new: await content.read({ start: Math.min(start, content.size), end: Math.min(end, content.size) }),
      };
    }
  }
}
