import { basename } from 'node:path';
import type { Held } from '../../core/bytes/piece';
import { lengthOf, type Range } from '../../core/bytes/range';
import { Cancelled, InputError } from '../../core/errors';
import { formatSize } from '../../core/wording';
import { describeFile } from '../file-snapshot';
import type { JobRequest } from '../job-contracts';
import { sizeOf, withSteadySnapshot, type SnapshotDescription } from '../snapshot-description';
import type { RunOptions } from '../worker-pool';
import { patchFile } from './saving/patch-file';
import type { SaveResult } from './saving/save-result';

/** A document's bytes as they were last opened or saved. */
export type Base = Held;

export interface SaveOptions extends RunOptions {
  /** Write even though the file has changed or gone. */
  readonly overwrite?: boolean;
  /** What becomes of the file's other names when it must be rewritten. */
  readonly links?: 'split' | 'keep';
  /** Save without keeping the old bytes that undo needs. */
  readonly dropUndo?: boolean;
  /** Hears of a flaw in a save that succeeded. */
  readonly onWarning?: (message: string) => void;
}

/** Nothing was written. Ask the user, and save again with the option that answers `reason`. */
export class SaveRefused extends InputError {
  constructor(
    readonly reason: 'changed' | 'missing' | 'linked' | 'undo',
    message: string,
  ) {
    super(message);
  }
}

export interface WriteRequest extends SaveOptions {
  readonly content: SnapshotDescription;
  /** Refuse unless this is what is there. */
  readonly expected?: Base;
  /** Given when `content` has the size of `expected`, and differs from it nowhere else. */
  readonly ranges?: readonly Range[];
}

export interface Written {
  readonly base: Base;
  /** The write failed for this reason, and `base` has the old bytes under a new identity. */
  readonly failure?: string;
}

/** Where a document is kept. */
export interface Home {
  readonly name: string;
  readonly path?: string;
  /** What is there now. */
  load(): Promise<Base>;
  write(request: WriteRequest): Promise<Written>;
}

export type SaveRunner = <Name extends 'patch' | 'rewrite'>(
  name: Name,
  request: JobRequest<Name>,
  options: RunOptions,
) => Promise<SaveResult>;

/** A patch within both limits is done sooner than a worker starts, and keeps this thread no time to speak of. */
const SMALL_PATCH = { bytes: 1024 * 1024, ranges: 1000 };
/** A document that is not a file on disk is saved whole, through memory. */
const MEMORY_SAVE_LIMIT = 512 * 2 ** 20;

export function isSameBase(a: Base, b: Base): boolean {
  if (a.kind === 'file') return b.kind === 'file' && a.identity === b.identity;
  return b.kind === 'memory' && (a.bytes === b.bytes || Buffer.compare(a.bytes, b.bytes) === 0);
}

export function fileHome(path: string, run: SaveRunner): Home {
  const name = basename(path);
  const send = ({ content, expected, ranges, links, signal, onProgress }: WriteRequest): Promise<SaveResult> => {
    const file = expected?.kind === 'file' ? expected : undefined;
    const options = { signal, onProgress };
    if (!file || !ranges)
      return run('rewrite', { source: content, target: path, expected: file?.identity, links }, options);
    const bytes = ranges.reduce((sum, range) => sum + lengthOf(range), 0);
    const isSmall = bytes <= SMALL_PATCH.bytes && ranges.length <= SMALL_PATCH.ranges;
    return isSmall ? patchFile({ file, ranges, content }) : run('patch', { file, ranges, content }, options);
  };
  return {
    name,
    path,
    load: () => describeFile(path),
    async write(request) {
      const result = await send(request);
      switch (result.kind) {
        case 'saved':
          if (result.warning !== undefined) request.onWarning?.(result.warning);
          return { base: result.file };
        case 'rolledBack':
          return { base: result.file, failure: result.message };
        case 'changed':
          throw new SaveRefused('changed', `${name} has changed on disk. Nothing was written.`);
        case 'missing':
          throw new SaveRefused('missing', `${name} is no longer on disk. Nothing was written.`);
        case 'linked':
          throw new SaveRefused('linked', `${name} has ${result.links} names (hard links). Nothing was written.`);
      }
    },
  };
}

/** The arrays that `read` gives and `write` takes must not change afterwards. */
export function memoryHome(
  name: string,
  read: () => Promise<Uint8Array>,
  write: (bytes: Uint8Array) => Promise<void>,
): Home {
  return {
    name,
    load: async () => ({ kind: 'memory', bytes: await read() }),
    async write({ content, signal }) {
      const size = sizeOf(content);
      if (size > MEMORY_SAVE_LIMIT) {
        const limit = formatSize(MEMORY_SAVE_LIMIT);
        throw new InputError(`Cannot write ${name}: its file system takes ${limit} at most. Save it to a disk.`);
      }
      const bytes = await withSteadySnapshot(content, (snapshot) => snapshot.read({ start: 0, end: size }));
      if (signal?.aborted) throw new Cancelled();
      await write(bytes);
      return { base: { kind: 'memory', bytes } };
    },
  };
}
