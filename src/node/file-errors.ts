import type { BigIntStats, Stats } from 'node:fs';
import { InputError } from '../core/errors';

const REASONS: Partial<Record<string, string>> = {
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EISDIR: 'it is a directory',
  ENOTDIR: 'a part of its path is not a directory',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'it would be larger than the file system or the process allows',
  EROFS: 'the file system is read-only',
  EPIPE: 'the reader closed the pipe',
  EBUSY: 'another program is using it',
  EIO: 'the device reported an I/O error',
  EMFILE: 'too many files are open',
};

const MISSING = { read: 'there is no such file', write: 'its folder does not exist' };

/** The system's name for a failure, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error && typeof error.code === 'string' ? error.code : undefined;
}

export function cannot(action: 'read' | 'write', path: string, reason: string): InputError {
  return new InputError(`Cannot ${action} ${path}: ${reason}.`);
}

/** A failed system call in the user's words. Any other error is returned as it is. */
export function explainFileError(action: 'read' | 'write', path: string, error: unknown): unknown {
  const code = codeOf(error);
  if (!code || !(error instanceof Error) || !('syscall' in error)) return error;
  return cannot(action, path, code === 'ENOENT' ? MISSING[action] : (REASONS[code] ?? error.message));
}

/** Why this is not a file that can be read at any offset; undefined when it is one. */
export function whyNotRegular(stats: Stats | BigIntStats): string | undefined {
  if (stats.isFile()) return undefined;
  if (stats.isDirectory()) return 'it is a directory, not a file';
  const kind = stats.isFIFO() ? 'pipe' : stats.isSocket() ? 'socket' : 'device';
  return `it is a ${kind}, not a file. Copy its bytes to a file first`;
}

/** For `catch`: lets the failures with these codes pass. */
export function ignoring(codes: readonly string[]): (error: unknown) => undefined {
  return (error) => {
    if (!codes.includes(codeOf(error) ?? '')) throw error;
  };
}
