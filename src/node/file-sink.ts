import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { access, open, readlink, realpath, rename, rm, stat } from 'node:fs/promises';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import type { Sink } from '../core/bytes/sink';
import { cannot, codeOf, explainFileError } from './file-errors';
import type { OutputGuard } from './job-contracts';

const write = promisify(fs.write);
const fsync = promisify(fs.fsync);
const fdatasync = promisify(fs.fdatasync);
const close = promisify(fs.close);
const openDescriptor = promisify(fs.open);

const STANDARD_OUTPUT = ['-', '/dev/stdout', '/dev/fd/1'];
/** How a pipe, a terminal or a file system says that it has no such thing as a sync. */
const NO_SYNC = ['EINVAL', 'ENOTSUP', 'ENOSYS', 'EBADF'];
/** Syncing as we go keeps the disk busy from the start, where one sync at the end would leave it idle until then. */
const SYNC_EVERY = 32 * 1024 * 1024;
const MOST_LINKS = 40;

/**
 * A sink for `target`, a path or `-`. A file is replaced whole on commit and untouched until then; a symbolic link
 * stays one. Pipes and devices are written directly.
 */
export async function openFileSink(target: string, guard: OutputGuard): Promise<Sink> {
  if (STANDARD_OUTPUT.includes(target)) return explained('to the standard output', new DirectSink(1, false));
  try {
    return explained(target, await openPath(target, guard));
  } catch (error) {
    throw explainFileError('write', target, error);
  }
}

async function openPath(target: string, guard: OutputGuard): Promise<Sink> {
  if (target === '') throw cannot('write', 'the output', 'its name is empty');
  const old = await stat(target).catch(ignoring(['ENOENT']));
  if (old?.isDirectory() || target.endsWith('/') || target.endsWith(sep)) {
    throw cannot('write', target, 'it is a directory. Give the name of a file');
  }
  if (old && !old.isFile()) return new DirectSink(await openDescriptor(target, fs.constants.O_WRONLY), true);
  if (old) {
    // A rename would replace a read-only file without a word, and root may write to any file.
    if ((old.mode & 0o222) === 0) throw cannot('write', target, 'the file is read-only');
    await access(target, fs.constants.W_OK);
  }
  const path = await followLinks(target);
  // The name does not grow with the target's, which may already be as long as a name can be.
  const sibling = join(dirname(path), `.binlens-${randomBytes(8).toString('hex')}.tmp`);
  guard.willCreate(sibling);
  try {
    // Synchronous, so that no signal handler can look for the file just before it appears.
    return new SiblingSink(fs.openSync(sibling, 'wx', old ? 0o600 : 0o666), sibling, path, old, guard);
  } catch (error) {
    throw codeOf(error) === 'EACCES' ? cannot('write', target, 'permission denied in its folder') : error;
  }
}

/** Like `realpath`, for a file that need not exist, even at the end of a link. */
async function followLinks(target: string): Promise<string> {
  for (let path = target, links = 0; links < MOST_LINKS; links++) {
    const folder = await realpath(dirname(path));
    const link = await readlink(path).catch(ignoring(['ENOENT', 'EINVAL']));
    if (link === undefined) return join(folder, basename(path));
    // Not `join`, which would cancel a `..` against a name that may itself be a link.
    path = isAbsolute(link) ? link : folder + sep + link;
  }
  throw cannot('write', target, 'it leads through too many symbolic links');
}

class SiblingSink implements Sink {
  readonly seekable = true;
  private unsynced = 0;
  private syncing?: Promise<void>;
  /** The system reports a lost write to one sync only, so the last sync's success proves nothing alone. */
  private syncFailure?: { readonly error: unknown };
  private closing?: Promise<void>;

  constructor(
    private readonly fd: number,
    private readonly sibling: string,
    private readonly path: string,
    private readonly old: fs.Stats | undefined,
    private readonly guard: OutputGuard,
  ) {}

  async write(bytes: Uint8Array, position: number): Promise<number> {
    if (this.syncFailure) throw this.syncFailure.error;
    const { bytesWritten } = await write(this.fd, bytes, 0, bytes.length, position);
    this.unsynced += bytesWritten;
    if (this.unsynced >= SYNC_EVERY && !this.syncing) {
      this.unsynced = 0;
      this.syncing = fdatasync(this.fd)
        .catch(ignoring(NO_SYNC))
        .catch((error: unknown) => void (this.syncFailure = { error }))
        .finally(() => (this.syncing = undefined));
    }
    return bytesWritten;
  }

  async commit(): Promise<void> {
    if (this.old) await copyAttributes(this.old, this.fd);
    await Promise.all([this.syncing, fsync(this.fd).catch(ignoring(NO_SYNC))]);
    if (this.syncFailure) throw this.syncFailure.error;
    await this.close();
    this.guard.willCommit();
    await rename(this.sibling, this.path);
    await syncFolder(dirname(this.path));
  }

  async abort(): Promise<void> {
    await Promise.allSettled([rm(this.sibling, { force: true }), this.close()]);
  }

  private close(): Promise<void> {
    return (this.closing ??= Promise.resolve(this.syncing).then(() => close(this.fd)));
  }
}

/** Only root may give a file away, and file systems such as FAT have neither owners nor modes. */
async function copyAttributes({ uid, gid, mode }: fs.Stats, fd: number): Promise<void> {
  const refusals = ignoring(['EPERM', 'EINVAL', 'ENOTSUP', 'ENOSYS']);
  const chown = promisify(fs.fchown);
  await chown(fd, -1, gid).catch(refusals);
  await chown(fd, uid, -1).catch(refusals);
  await promisify(fs.fchmod)(fd, mode & 0o7777).catch(refusals);
}

/** Makes a rename durable. Windows cannot sync a folder, and a folder may allow writing without reading. */
async function syncFolder(path: string): Promise<void> {
  const refusals = ignoring([...NO_SYNC, 'EPERM', 'EACCES', 'EISDIR']);
  const folder = await open(path, 'r').catch(refusals);
  try {
    await folder?.sync().catch(refusals);
  } finally {
    await folder?.close();
  }
}

class DirectSink implements Sink {
  readonly seekable = false;

  constructor(
    private readonly fd: number,
    private mustClose: boolean,
  ) {}

  async write(bytes: Uint8Array): Promise<number> {
    // Whoever shares an inherited pipe may have made it non-blocking.
    for (;;) {
      const result = await write(this.fd, bytes, 0, bytes.length, null).catch(ignoring(['EAGAIN']));
      if (result) return result.bytesWritten;
      await sleep(1);
    }
  }

  async commit(): Promise<void> {
    const stats = await promisify(fs.fstat)(this.fd);
    if (stats.isFile() || stats.isBlockDevice()) await fsync(this.fd).catch(ignoring(NO_SYNC));
    await this.close();
  }

  async abort(): Promise<void> {
    await Promise.allSettled([this.close()]);
  }

  private async close(): Promise<void> {
    if (!this.mustClose) return;
    this.mustClose = false;
    await close(this.fd);
  }
}

/** The same sink, with its failures in the user's words. */
function explained(name: string, sink: Sink): Sink {
  const explain = (error: unknown): never => {
    throw explainFileError('write', name, error);
  };
  return {
    seekable: sink.seekable,
    write: (bytes, position) => sink.write(bytes, position).catch(explain),
    commit: () => sink.commit().catch(explain),
    abort: () => sink.abort(),
  };
}

function ignoring(codes: readonly string[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.includes(codeOf(error) ?? '')) throw error;
  };
}
