import { PagedSnapshot } from '../bytes/paged-snapshot';
import type { Snapshot } from '../bytes/snapshot';
import type { JobContext } from '../jobs/job';
import type { Placement } from './placement';
import { Reader, WAITING, type ReaderOptions } from './reader';

export interface JobReading extends ReaderOptions {
  readonly blockSize?: number;
}

const BLOCK_SIZE = 256 * 1024;
const CACHE_SIZE = 64 * BLOCK_SIZE;

/** A reader for a job, which can wait for its bytes. */
export class SnapshotReader extends Reader {
  private readonly pages: PagedSnapshot;
  private furthest = 0;

  constructor(
    snapshot: Snapshot,
    placement: Placement,
    private readonly context: JobContext,
    options: JobReading = {},
  ) {
    const { size } = snapshot;
    const { blockSize = BLOCK_SIZE } = options;
    const paging = { pageSize: blockSize, maxPages: CACHE_SIZE / blockSize };
    const pages = new PagedSnapshot(
      size,
      (range) => snapshot.read(range),
      paging,
      () => undefined,
    );
    const checkCancelled = () => context.checkCancelled();
    super({ size, blockSize, peek: (range) => pages.peek(range), checkCancelled }, placement, options);
    this.pages = pages;
  }

  /** Fetches the bytes that `error` waits for, or throws it if it is another error. */
  async waitOut(error: unknown): Promise<void> {
    if (error !== WAITING) throw error;
    const { wanted, room, context } = this;
    context.checkCancelled();
    this.furthest = Math.max(this.furthest, wanted.start - room.start);
    context.progress(this.furthest, room.end - room.start);
    await this.pages.read(wanted);
  }

  /** Tries `read` until it has had all its bytes. */
  async settle<Value>(read: () => Value): Promise<Value> {
    for (;;) {
      try {
        return read();
      } catch (error) {
        await this.waitOut(error);
      }
    }
  }
}
