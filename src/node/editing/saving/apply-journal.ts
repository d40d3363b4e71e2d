import type { FileHandle } from 'node:fs/promises';
import { syncFile } from '../../syncing';
import { readAt, writeAt } from './file-bytes';
import { rangeOf, type Journal, type JournalRecord, type Side } from './journal-format';
import { Samples } from './samples';

/** A journal's time is renewed this often while its file is written, so that a later change to the file shows. */
const HEARTBEAT_MS = 1000;
/** How far the file's time may run ahead of the journal's: a heartbeat, FAT's 2 s steps, and a second to spare. */
const SLACK_MS = HEARTBEAT_MS + 3000;

/** Makes the file wholly one side, and syncs it. Bytes that are right already are not written. */
export async function applyJournal(
  journal: Journal,
  file: FileHandle,
  side: Side,
  onRecord?: (length: number) => void,
): Promise<void> {
  let beatAt = (await journal.file.stat()).mtimeMs;
  const beat = async () => {
    if (Math.abs(Date.now() - beatAt) < HEARTBEAT_MS) return;
    beatAt = Date.now();
    await journal.file.utimes(new Date(beatAt), new Date(beatAt));
    await syncFile(journal.file.fd);
  };
  const size = journal.header.sizes[side];
  if ((await file.stat()).size !== size) {
    await beat();
    await file.truncate(size);
  }
  for await (const record of journal.records()) {
    const wanted = record[side];
    const found = await readAt(file, record.start, wanted.length);
    onRecord?.(wanted.length);
    await beat();
    if (found.equals(wanted)) continue;
    // Taking back a write that filled the disk must not need room for the part that was never written.
    let [start, end] = [0, wanted.length];
    while (found[start] === wanted[start]) start++;
    while (end > start && found[end - 1] === wanted[end - 1]) end--;
    await writeAt(file, record.start + start, wanted.subarray(start, end));
  }
  await syncFile(file.fd);
}

/** How far the journal's save came, or the sign that something else has changed the file. */
export async function examine(journal: Journal, file: FileHandle): Promise<Side | 'mixed' | { readonly sign: string }> {
  const { inode, sizes } = journal.header;
  const stats = await file.stat({ bigint: true });
  const size = Number(stats.size);
  if (String(stats.ino) !== inode) return { sign: 'another file has taken its place' };
  if (size !== sizes.old && size !== sizes.new) return { sign: 'its size is different' };
  const samples = await Samples.of(file, Math.min(sizes.old, sizes.new));
  let [isOld, isNew] = [size === sizes.old, size === sizes.new];
  for await (const record of journal.records()) {
    const range = rangeOf(record);
    const found = await readAt(file, range.start, range.end - range.start);
    const [matchesOld, matchesNew] = [found.equals(record.old), found.equals(record.new)];
    if (!matchesOld && !matchesNew && !isBlend(found, record))
      return { sign: 'it holds bytes that are neither old nor new' };
    isOld &&= matchesOld;
    isNew &&= matchesNew;
    samples.leaveOut(range);
  }
  if (!samples.digest().equals(journal.samplesDigest)) return { sign: 'other bytes of it are different' };
  const isUntouched = journal.header.identity.endsWith(`:${stats.mtimeNs}`);
  if (!isUntouched && Number(stats.mtimeMs) > (await journal.file.stat()).mtimeMs + SLACK_MS) {
    return { sign: 'it was written later' };
  }
  return isOld ? 'old' : isNew ? 'new' : 'mixed';
}

/** Past the end of its shorter side, a file that has been extended holds zeros. */
function isBlend(found: Uint8Array, record: JournalRecord): boolean {
  return found.every((byte, index) => byte === (record.old.at(index) ?? 0) || byte === (record.new.at(index) ?? 0));
}
