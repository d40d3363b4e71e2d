import { constants } from 'node:fs';
import { open, rename, rm, type FileHandle } from 'node:fs/promises';
import { InputError, messageOf } from '../../../core/errors';
import { codeOf, explainFileError, ignoring } from '../../file-errors';
import { syncFile } from '../../syncing';
import { applyJournal, examine } from './apply-journal';
import { journalPath, journalsOf, release, type JournalEntry } from './journal-folder';
import { Journal, type Side } from './journal-format';

export type Recovery = { readonly message: string } &
  /** The file is wholly one side. `before` is the identity that the save started from, unless it stopped very early. */
  (
    | { readonly kind: Side; readonly before?: string }
    /** The file was left as it was found. */
    | { readonly kind: 'kept'; readonly journal: string }
    /** A save is under way, so the file must not be read yet. */
    | { readonly kind: 'busy' }
  );

const OUTCOMES = {
  old: 'The file is wholly as it was before that save.',
  new: 'That save is now complete: the file holds all of its changes.',
};

/** Settles an interrupted save of the file, if there was one. Throws when the file may still be half saved. */
export async function recoverFile(path: string): Promise<Recovery | undefined> {
  const entries = await journalsOf(path);
  if (entries.some(({ isHeld }) => isHeld)) return busy(path);
  let recovery: Recovery | undefined;
  for (const entry of entries) {
    if (entry.isDraft) {
      await rm(entry.path, { force: true });
      recovery ??= settled(path, 'old');
    } else {
      const next = await recoverFrom(entry, path);
      if (next.kind === 'busy') return next;
      if (recovery?.kind !== 'kept') recovery = next;
    }
  }
  return recovery;
}

/** For work that nobody can be asked about: throws unless the file is whole and at rest. */
export async function ensureWhole(path: string): Promise<Recovery | undefined> {
  const recovery = await recoverFile(path);
  if (recovery?.kind === 'busy' || recovery?.kind === 'kept') throw new InputError(recovery.message);
  return recovery;
}

export function busy(path: string): Recovery {
  return { kind: 'busy', message: `${path} is being saved by another Binlens window. Try again when that is done.` };
}

function settled(path: string, kind: Side, before?: string): Recovery {
  return { kind, before, message: `A save of ${path} was interrupted. ${OUTCOMES[kind]}` };
}

async function recoverFrom({ path: found, key }: JournalEntry, path: string): Promise<Recovery> {
  const held = journalPath(key, 'journal');
  const handles: FileHandle[] = [];
  const opened = async (name: string, flags: number) =>
    handles[handles.push(await open(name, flags | constants.O_NONBLOCK)) - 1];
  const closeAll = () => Promise.allSettled(handles.splice(0).map((handle) => handle.close()));
  const keep = async (reason: string): Promise<Recovery> => {
    const journal = journalPath(key, 'kept');
    await closeAll();
    await rename(held, journal);
    const message = `A save of ${path} was interrupted, and ${reason}. The file was left alone and may hold a part of that save.`;
    return { kind: 'kept', journal, message: `${message} The journal is kept at ${journal}.` };
  };
  try {
    // Of two windows that open the file at once, only one can take the journal.
    await rename(found, held);
  } catch (error) {
    if (codeOf(error) === 'ENOENT') return busy(path);
    throw unrepaired(path, explainFileError('write', found, error));
  }
  try {
    const journal = await Journal.read(await opened(held, constants.O_RDWR));
    if (!journal) return await keep('its journal is damaged');
    const file = await opened(path, constants.O_RDONLY);
    const state = await examine(journal, file);
    if (typeof state === 'object') return await keep(`the file has changed since: ${state.sign}`);
    if (state === 'mixed') await applyJournal(journal, await opened(path, constants.O_RDWR), 'new');
    // What a killed process wrote may be in the system's cache only. Windows syncs only what is open for writing.
    else
      await syncFile(((await opened(path, constants.O_RDWR).catch(ignoring(['EACCES', 'EPERM', 'EROFS']))) ?? file).fd);
    await closeAll();
    await rm(held);
    return settled(path, state === 'old' ? 'old' : 'new', journal.header.identity);
  } catch (error) {
    await closeAll();
    await release(held, key);
    throw unrepaired(path, explainFileError('write', path, error));
  }
}

function unrepaired(path: string, error: unknown): InputError {
  return new InputError(
    `An interrupted save of ${path} could not be settled. ${messageOf(error)} The next open tries again.`,
  );
}
