import { constants, readSync, type BigIntStats } from 'node:fs';
import { access, open, stat, type FileHandle } from 'node:fs/promises';
import type { FileDescription } from '../core/bytes/edit';
import { Snapshot } from '../core/bytes/snapshot';
import { InputError } from '../core/errors';
import { cannot, explainFileError, whyNotRegular } from './file-errors';

export type { FileDescription };

/** Node refuses a single read of 2 GiB or more. */
const LARGEST_READ = 2 ** 30;

/** Throws an `InputError` unless `path` is a regular file that may be read. */
export async function describeFile(path: string): Promise<FileDescription> {
  try {
    const stats = await stat(path, { bigint: true });
    const reason = whyNotRegular(stats);
    if (reason) throw cannot('read', path, reason);
    await access(path, constants.R_OK);
    return { kind: 'file', path, size: Number(stats.size), identity: identityOf(stats) };
  } catch (error) {
    throw explainFileError('read', path, error);
  }
}

export function identityOf({ dev, ino, size, mtimeNs }: BigIntStats): string {
  return [dev, ino, size, mtimeNs].join(':');
}

/** Ranged reads of a file, which is open only while a read or a `steadily` call is under way. */
export class FileSnapshot extends Snapshot {
  readonly size: number;
  private handle?: Promise<FileHandle>;
  private users = 0;

  /** `blocking` reads on this thread: it saves a hand-over for each read, and leaves the bytes in this core's cache. */
  constructor(
    private readonly file: FileDescription,
    private readonly blocking = false,
    private readonly changed = `${file.path} changed while it was being read. Try again once it is complete.`,
  ) {
    super();
    this.size = file.size;
  }

  /** Keeps the file open during `work`, and throws unless it was the described file from start to end. */
  steadily<Result>(work: () => Promise<Result>): Promise<Result> {
    return this.whileOpen(async (handle) => {
      await this.checkUnchanged(handle);
      const result = await work();
      await this.checkUnchanged(handle);
      return result;
    });
  }

  protected fill(target: Uint8Array, start: number): Promise<void> {
    return this.whileOpen(async (handle) => {
      for (let done = 0; done < target.length;) {
        const length = Math.min(target.length - done, LARGEST_READ);
        const bytesRead = await this.readSome(handle, target.subarray(done, done + length), start + done).catch(
          this.explain,
        );
        if (bytesRead === 0) throw new InputError(`${this.file.path} became shorter while it was being read.`);
        done += bytesRead;
      }
    });
  }

  private async readSome(handle: FileHandle, target: Uint8Array, start: number): Promise<number> {
    if (this.blocking) return readSync(handle.fd, target, 0, target.length, start);
    return (await handle.read(target, 0, target.length, start)).bytesRead;
  }

  private async checkUnchanged(handle: FileHandle): Promise<void> {
    if (identityOf(await handle.stat({ bigint: true }).catch(this.explain)) === this.file.identity) return;
    throw new InputError(this.changed);
  }

  private async whileOpen<Result>(work: (handle: FileHandle) => Promise<Result>): Promise<Result> {
    // Without O_NONBLOCK, a pipe that has taken the file's place would block the open for ever.
    const opening = (this.handle ??= open(this.file.path, constants.O_RDONLY | constants.O_NONBLOCK));
    this.users++;
    let handle: FileHandle | undefined;
    try {
      handle = await opening.catch(this.explain);
      return await work(handle);
    } finally {
      if (--this.users === 0) {
        this.handle = undefined;
        await handle?.close();
      }
    }
  }

  private readonly explain = (error: unknown): never => {
    throw explainFileError('read', this.file.path, error);
  };
}
