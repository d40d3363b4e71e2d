import { closeSync, constants, fstatSync, openSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, isAbsolute, resolve, sep } from 'node:path';
import type { HeaderFiles } from '../core/cpp/header-source';
import { LIMITS } from '../core/cpp/limits';
import { InputError } from '../core/errors';
import { formatSize } from '../core/wording';

const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'EISDIR', 'ENAMETOOLONG']);

/** Headers on disk. `overlay` holds the unsaved text of editors, by path, and wins over the disk. */
export function diskFiles(overlay: Readonly<Record<string, string>> = {}): HeaderFiles {
  const unsaved = new Map(Object.entries(overlay).map(([path, text]) => [realPath(path), text]));
  // A file keeps the first name under which it was met, which is the one that the user knows it by.
  const names = new Map<string, string>();
  const nameOf = (path: string, name: string) => {
    const real = realPath(path);
    if (!names.has(real)) names.set(real, realPath(name) === real ? name : real);
    return names.get(real) ?? name;
  };
  return {
    read(path) {
      nameOf(path, path);
      const text = unsaved.size > 0 ? unsaved.get(realPath(path)) : undefined;
      return text === undefined ? readRegularFile(path) : new TextEncoder().encode(text);
    },
    folderOf: dirname,
    // The system follows a link before it applies "..", so the path is not normalised before it is looked up.
    resolve: (folder, name) => nameOf(isAbsolute(name) ? name : (folder || '.') + sep + name, resolve(folder, name)),
  };
}

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    // Reading the file will tell what is wrong with it.
    return resolve(path);
  }
}

function readRegularFile(path: string): Uint8Array | undefined {
  let descriptor: number;
  try {
    // Opening a FIFO would otherwise wait for a writer.
    descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
  } catch (error) {
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
  try {
    const stats = fstatSync(descriptor);
    // Compilers pass over a folder that has the name of a header.
    if (stats.isDirectory()) return undefined;
    if (!stats.isFile()) throw new InputError('it is a pipe or a device, not a file.');
    if (stats.size > LIMITS.headerText.most) {
      throw new InputError(`it is over the limit of ${formatSize(LIMITS.headerText.most)} of header text.`);
    }
    // Files under /proc claim to be empty, and some never end.
    return stats.size === 0 ? new Uint8Array() : readFileSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
