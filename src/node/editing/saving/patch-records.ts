import type { FileHandle } from 'node:fs/promises';
import { BLOCK_SIZE } from '../../../core/bytes/buffered-writer';
import { lengthOf, type Range } from '../../../core/bytes/range';
import type { Snapshot } from '../../../core/bytes/snapshot';
import { readAt } from './file-bytes';
import type { JournalRecord } from './journal-format';

/** Ranges this close share a record: the disk writes whole pages anyway, and each record costs system calls. */
const NEAR = 4096;

export type OldBytesListener = (start: number, bytes: Uint8Array) => void | Promise<void>;

/** The old and new bytes of merged `ranges`, a block at most at a time. */
export async function* recordsOf(
  ranges: readonly Range[],
  file: FileHandle,
  content: Snapshot,
  onOldBytes?: OldBytesListener,
): AsyncGenerator<JournalRecord> {
  for (const parts of groupsOf(ranges)) {
    const [{ start }, { end }] = [parts[0], parts[parts.length - 1]];
    const old = await readAt(file, start, end - start);
    const bytes = await content.read({ start: Math.min(start, content.size), end: Math.min(end, content.size) });
    for (const part of parts) {
      const replaced = old.subarray(part.start - start, part.end - start);
      if (replaced.length > 0) await onOldBytes?.(part.start, new Uint8Array(replaced));
    }
    yield { start, old, new: bytes };
  }
}

function* groupsOf(ranges: readonly Range[]): Generator<Range[]> {
  let group: Range[] = [];
  for (const range of ranges) {
    for (let done = 0; done < lengthOf(range); done += BLOCK_SIZE) {
      const part = { start: range.start + done, end: Math.min(range.end, range.start + done + BLOCK_SIZE) };
      const last = group.at(-1);
      if (last && (part.start - last.end > NEAR || part.end - group[0].start > BLOCK_SIZE)) {
        yield group;
        group = [];
      }
      group.push(part);
    }
  }
  if (group.length > 0) yield group;
}
