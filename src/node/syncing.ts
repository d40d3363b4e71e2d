import * as fs from 'node:fs';
import { open } from 'node:fs/promises';
import { promisify } from 'node:util';
import { ignoring } from './file-errors';

/** How a pipe, a terminal or a file system says that it has no such thing as a sync. */
const NO_SYNC = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EBADF'];
/** Syncing as we go keeps the disk busy from the start, where one sync at the end would leave it idle until then. */
const SYNC_EVERY = 32 * 1024 * 1024;

export async function syncFile(fd: number): Promise<void> {
  await promisify(fs.fsync)(fd).catch(ignoring(NO_SYNC));
}

/** Makes a rename durable. Windows cannot sync a folder, and a folder may allow writing without reading. */
export async function syncFolder(path: string): Promise<void> {
  const refusals = ignoring([...NO_SYNC, 'EPERM', 'EACCES', 'EISDIR']);
  const folder = await open(path, 'r').catch(refusals);
  try {
    await folder?.sync().catch(refusals);
  } finally {
    await folder?.close();
  }
}

/** An open file that is synced while it is being written. */
export class SyncedFile {
  private unsynced = 0;
  private syncing?: Promise<void>;
  /** The system reports a lost write to one sync only, so the last sync's success proves nothing alone. */
  private failure?: { readonly error: unknown };
  private closing?: Promise<void>;

  constructor(readonly fd: number) {}

  /** Throws if earlier bytes are known to be lost. */
  wrote(length: number): void {
    if (this.failure) throw this.failure.error;
    this.unsynced += length;
    if (this.unsynced < SYNC_EVERY || this.syncing) return;
    this.unsynced = 0;
    this.syncing = promisify(fs.fdatasync)(this.fd)
      .catch(ignoring(NO_SYNC))
      .catch((error: unknown) => void (this.failure = { error }))
      .finally(() => (this.syncing = undefined));
  }

  async syncAndClose(): Promise<void> {
    await Promise.all([this.syncing, syncFile(this.fd)]);
    if (this.failure) throw this.failure.error;
    await this.close();
  }

  close(): Promise<void> {
    return (this.closing ??= Promise.resolve(this.syncing).then(() => promisify(fs.close)(this.fd)));
  }
}
