import { createHash, randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { opendir, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { codeOf } from './file-errors';

/** What an append under way has promised to restore. It lies beside the target, and keeps other appends out. */
export interface AppendNote {
  readonly version: 1;
  readonly name: string;
  readonly inode: string;
  readonly length: number;
  readonly machine: string;
  readonly pid: number;
}

export const digest = (text: string, length: number) =>
  createHash('sha256').update(text).digest('hex').slice(0, length);

/** A process id means something only on its own machine, and a folder may be shared. */
export const MACHINE = digest(hostname(), 8);
const TEMPORARY = /^\.binlens-([\da-f]{8})-(\d+)-[\da-f]+\.tmp$/;
const NOTE_ENDING = '.append';
/** Another machine's file counts as abandoned once it has not grown for this long. */
const ABANDONED_MS = 24 * 3600 * 1000;
/** Bounds what a sweep costs in a huge folder. */
const MOST_ENTRIES = 20_000;

/** These names do not grow with the target's, which may already be as long as a name can be. */
export function temporaryBeside(path: string): string {
  return join(dirname(path), `.binlens-${MACHINE}-${process.pid}-${randomBytes(6).toString('hex')}.tmp`);
}

export function noteBeside(path: string): string {
  return join(dirname(path), `.binlens-${digest(basename(path), 16)}${NOTE_ENDING}`);
}

export function isNote(path: string): boolean {
  return path.endsWith(NOTE_ENDING);
}

/** Undefined for a note that is gone, cut short or of another version. */
export function readNote(path: string): AppendNote | undefined {
  try {
    const note = JSON.parse(fs.readFileSync(path, 'utf8')) as AppendNote | { version: undefined };
    return note.version === 1 ? note : undefined;
  } catch {
    return undefined;
  }
}

export function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** Undoes what a job named to `willCreate`: removes the file, and cuts back the append that it stands for. Never throws. */
export function takeBack(path: string): void {
  try {
    const note = isNote(path) ? readNote(path) : undefined;
    if (note) cutBack(join(dirname(path), note.name), note);
    fs.rmSync(path, { force: true });
  } catch {
    // A note that stays tells the next append what happened, and a temporary file is swept later.
  }
}

function cutBack(target: string, { inode, length }: AppendNote): void {
  const now = fs.statSync(target, { bigint: true, throwIfNoEntry: false });
  if (!now || String(now.ino) !== inode || now.size <= length) return;
  const fd = fs.openSync(target, 'r+');
  try {
    fs.ftruncateSync(fd, length);
    fs.fsyncSync(fd);
  } finally {
    fs.closeSync(fd);
  }
}

/** Removes the temporary files that killed processes left in `folder`. Never throws. */
export async function sweep(folder: string): Promise<void> {
  try {
    let seen = 0;
    for await (const { name } of await opendir(folder, { bufferSize: 1024 })) {
      if (++seen > MOST_ENTRIES) return;
      const [, machine, pid] = TEMPORARY.exec(name) ?? [];
      if (!pid) continue;
      const path = join(folder, name);
      const isStale =
        machine === MACHINE ? !isRunning(Number(pid)) : Date.now() - (await stat(path)).mtimeMs > ABANDONED_MS;
      if (isStale) await rm(path, { force: true }).catch(() => undefined);
    }
  } catch {
    // A folder may allow writing without listing.
  }
}
