import * as fs from 'node:fs';
import { basename, dirname } from 'node:path';
import { setImmediate as nextTask } from 'node:timers/promises';
import type { Sink } from '../core/bytes/sink';
import { plural } from '../core/wording';
import { cannot, codeOf } from './file-errors';
import type { OutputGuard } from './job-contracts';
import { SyncedFile, syncFolder } from './syncing';
import { isRunning, MACHINE, noteBeside, readNote, takeBack, type AppendNote } from './unfinished-files';

/**
 * Adds to a file in place, so that the cost does not grow with what it holds. Its old bytes are never written. A
 * process that is killed outright leaves a part of the new ones and its note, which the next append reports.
 */
export function openAppendSink(path: string, guard: OutputGuard): Sink {
  const notePath = noteBeside(path);
  const fd = fs.openSync(path, fs.constants.O_WRONLY);
  try {
    const { ino, size } = fs.fstatSync(fd, { bigint: true });
    const [name, inode, length] = [basename(path), String(ino), Number(size)];
    const note: AppendNote = { version: 1, name, inode, length, machine: MACHINE, pid: process.pid };
    checkEarlierNote(path, notePath, note);
    const noteFd = fs.openSync(notePath, 'wx');
    try {
      // Only now, since a note of this name that is not ours must never be taken back.
      guard.willCreate(notePath);
      fs.writeFileSync(noteFd, JSON.stringify(note));
    } catch (error) {
      fs.rmSync(notePath, { force: true });
      throw error;
    } finally {
      fs.closeSync(noteFd);
    }
    return new AppendSink(new SyncedFile(fd), path, length, guard);
  } catch (error) {
    fs.closeSync(fd);
    throw codeOf(error) === 'EEXIST' ? busy(path, notePath) : error;
  }
}

function busy(path: string, notePath: string): Error {
  return cannot('write', path, `another append to it is under way. If none is, delete ${notePath}`);
}

/** What follows a killed append's start is not cut unasked: another program may have added to it since. */
function checkEarlierNote(path: string, notePath: string, now: AppendNote): void {
  const earlier = readNote(notePath);
  if (!earlier) return;
  if (earlier.machine !== MACHINE || isRunning(earlier.pid)) throw busy(path, notePath);
  if (earlier.inode !== now.inode || earlier.length >= now.length) return fs.rmSync(notePath, { force: true });
  throw cannot(
    'write',
    path,
    `an earlier append to it was killed, and ${plural(now.length - earlier.length, 'byte')} may be unfinished. ` +
      `Cut it back to ${plural(earlier.length, 'byte')}, or delete ${notePath} to keep them`,
  );
}

class AppendSink implements Sink {
  readonly seekable = true;
  private end: number;
  private isShared = false;

  constructor(
    private readonly file: SyncedFile,
    private readonly path: string,
    private readonly start: number,
    private readonly guard: OutputGuard,
  ) {
    this.end = start;
  }

  async write(bytes: Uint8Array, position: number): Promise<number> {
    await nextTask();
    this.checkAlone();
    // Synchronous, so that no write is still on its way when a signal handler cuts the file back.
    const written = fs.writeSync(this.file.fd, bytes, 0, bytes.length, this.start + position);
    this.end = Math.max(this.end, this.start + position + written);
    this.file.wrote(written);
    return written;
  }

  async commit(): Promise<void> {
    await this.file.syncAndClose();
    this.guard.willCommit();
    fs.rmSync(noteBeside(this.path), { force: true });
    await syncFolder(dirname(this.path));
  }

  async abort(): Promise<void> {
    await Promise.allSettled([this.file.close()]);
    if (this.isShared) await Promise.allSettled([fs.promises.rm(noteBeside(this.path))]);
    else takeBack(noteBeside(this.path));
  }

  /** Another program's bytes are neither written over nor cut off. */
  private checkAlone(): void {
    this.isShared = fs.fstatSync(this.file.fd).size !== this.end;
    if (!this.isShared) return;
    const added = `${plural(this.end - this.start, 'byte')} had been added after its first ${plural(this.start, 'byte')}`;
    throw cannot('write', this.path, `another program changed its length, so it is left as it is. ${added}`);
  }
}
