import { constants } from 'node:fs';
import { open, stat, type FileHandle } from 'node:fs/promises';
import { lengthOf, mergeRanges, type Range } from '../../../core/bytes/range';
import type { Snapshot } from '../../../core/bytes/snapshot';
import { InputError, messageOf } from '../../../core/errors';
import { cannot, explainFileError, ignoring } from '../../file-errors';
import { identityOf, type FileDescription } from '../../file-snapshot';
import type { NodeJobContext } from '../../job-contracts';
import { openSnapshot, withSteadySnapshot, type SnapshotDescription } from '../../snapshot-description';
import { applyJournal } from './apply-journal';
import { JournalDraft } from './journal-draft';
import { journalsOf, keyOf } from './journal-folder';
import { rangeOf, writeJournal, type Journal } from './journal-format';
import { recordsOf } from './patch-records';
import { busy, ensureWhole } from './recovery';
import { Samples } from './samples';
import type { Obstacle, SaveResult } from './save-result';

/** Enough for most file systems, and for FAT. */
const CLOCK_TICKS_MS = [2, 2000];

export interface PatchRequest {
  /** The file as it must still be. */
  readonly file: FileDescription;
  /** Where `content` may differ from the file. A difference in length need not be named. */
  readonly ranges: readonly Range[];
  /** All of the new file. It may read the old one, since it is read before anything is written. */
  readonly content: SnapshotDescription;
}

export interface PatchOptions {
  readonly context?: Partial<NodeJobContext>;
}

/** Saves in place, behind a journal. The cost follows the ranges and not the file, and every hard link sees the change. */
export async function patchFile(request: PatchRequest, options: PatchOptions = {}): Promise<SaveResult> {
  const { path } = request.file;
  let file: FileHandle | undefined;
  try {
    await ensureWhole(path);
    const obstacle = await obstacleTo(request.file);
    if (obstacle) return obstacle;
    file = await open(path, constants.O_RDWR | constants.O_NONBLOCK);
    // Root may write to any file.
    if (((await file.stat()).mode & 0o222) === 0) throw cannot('write', path, 'the file is read-only');
    return await patchOpenFile(file, request, options);
  } catch (error) {
    throw explainFileError('write', path, error);
  } finally {
    await Promise.allSettled([file?.close()]);
  }
}

async function obstacleTo({ path, identity }: FileDescription, file?: FileHandle): Promise<Obstacle | undefined> {
  const named = await stat(path, { bigint: true }).catch(ignoring(['ENOENT', 'ENOTDIR']));
  if (!named) return { kind: 'missing' };
  const opened = (await file?.stat({ bigint: true })) ?? named;
  return identityOf(named) === identity && identityOf(opened) === identity ? undefined : { kind: 'changed' };
}

async function patchOpenFile(file: FileHandle, request: PatchRequest, options: PatchOptions): Promise<SaveResult> {
  const { path, size: oldSize } = request.file;
  const { context } = options;
  const { size } = openSnapshot(request.content);
  const ranges = mergeRanges([...request.ranges, { start: Math.min(size, oldSize), end: Math.max(size, oldSize) }]);
  if (ranges.some(({ start, end }) => start < 0 || end > Math.max(size, oldSize))) {
    throw new RangeError('A patch must lie inside the file.');
  }
  // Each byte passes twice: into the journal, and from there into the file.
  const total = ranges.reduce((sum, range) => sum + lengthOf(range), 0);
  let passed = 0;
  const advance = (length: number) => context?.progress?.(Math.min(total, Math.floor((passed += length) / 2)), total);
  const described = async (size: number) => ({
    ...request.file,
    size,
    identity: identityOf(await file.stat({ bigint: true })),
  });

  const draft = await JournalDraft.create(await keyOf(path), (name) => context?.willCreate?.(name));
  let isMixed = false;
  try {
    // Each of two saves makes its draft before it looks, so they cannot both go on.
    if ((await journalsOf(path)).some((entry) => entry.path !== draft.path)) throw new InputError(busy(path).message);
    let journal: Journal;
    try {
      journal = await fillDraft(draft, file, { ...request, ranges }, options, advance);
    } catch (error) {
      const cause = await obstacleTo(request.file, file);
      if (cause) return cause;
      throw error;
    }
    // Before the journal is published, so that a thread that is stopped by force leaves only a draft.
    context?.willCommit?.();
    await draft.publish();
    const obstacle = await obstacleTo(request.file, file);
    if (obstacle) return obstacle;

    isMixed = true;
    let result: SaveResult;
    try {
      await applyJournal(journal, file, 'new', advance);
      await renewIdentity(file, request.file.identity);
      context?.progress?.(total, total);
      result = { kind: 'saved', file: await described(size) };
    } catch (error) {
      const reason = messageOf(explainFileError('write', path, error));
      await applyJournal(journal, file, 'old').catch(() => {
        throw new InputError(
          `${reason} The file may be half saved. Its journal will repair it when it is next opened.`,
        );
      });
      result = { kind: 'rolledBack', file: await described(oldSize), message: `${reason} The file is as it was.` };
    }
    isMixed = false;
    return result;
  } finally {
    await draft.close(isMixed);
  }
}

/** A patch within one tick of the file system's clock leaves the time as it was, and readers would not notice it. */
async function renewIdentity(file: FileHandle, before: string): Promise<void> {
  for (const tickMs of CLOCK_TICKS_MS) {
    const stats = await file.stat({ bigint: true });
    if (identityOf(stats) !== before) return;
    await file.utimes(stats.atime, new Date(stats.mtime.getTime() + tickMs)).catch(ignoring(['EPERM', 'ENOTSUP']));
  }
}

async function fillDraft(
  draft: JournalDraft,
  file: FileHandle,
  { file: { path, identity, size }, ranges, content }: PatchRequest,
  { context }: PatchOptions,
  advance: (length: number) => void,
): Promise<Journal> {
  const inode = String((await file.stat({ bigint: true })).ino);
  const fill = async (snapshot: Snapshot) => {
    const samples = await Samples.of(file, Math.min(size, snapshot.size));
    async function* changes() {
      for await (const record of recordsOf(ranges, file, snapshot)) {
        context?.checkCancelled?.();
        advance(lengthOf(rangeOf(record)));
        if (Buffer.compare(record.old, record.new) === 0) continue;
        samples.leaveOut(rangeOf(record));
        yield record;
      }
    }
    const header = { path, identity, inode, sizes: { old: size, new: snapshot.size } };
    return draft.complete((writer) => writeJournal(writer, header, changes(), () => samples.digest()));
  };
  return withSteadySnapshot(content, fill);
}
