import { lengthOf, type Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import type { Placement } from '../../values/placement';
import { BLOCKS_KEPT, Reader } from '../../values/reader';
import type { JobContext } from '../job';

const BLOCK_SIZE = 256 * 1024;

/**
 * Reads into the same few blocks over and over, so that a long export leaves no garbage. It is for elements of a fixed
 * size, where the bytes that were waited for are the very next to be asked for.
 */
export class RecyclingReader extends Reader {
  private readonly arrived: Map<number, Uint8Array>;
  /** Oldest first. Only those that the reader no longer keeps are filled again. */
  private readonly used: Uint8Array[] = [];

  constructor(
    private readonly snapshot: Snapshot,
    placement: Placement,
    private readonly context: JobContext,
  ) {
    const arrived = new Map<number, Uint8Array>();
    const peek = ({ start }: Range) => {
      const bytes = arrived.get(start);
      arrived.clear();
      return bytes;
    };
    super({ size: snapshot.size, blockSize: BLOCK_SIZE, peek }, placement);
    this.arrived = arrived;
  }

  async waitOut(): Promise<void> {
    const { wanted, used } = this;
    this.context.checkCancelled();
    this.context.progress(wanted.start - this.room.start, lengthOf(this.room));
    const isBlock = lengthOf(wanted) === BLOCK_SIZE;
    const bytes = (isBlock && used.length > BLOCKS_KEPT && used.shift()) || new Uint8Array(lengthOf(wanted));
    if (isBlock) used.push(bytes);
    await this.snapshot.readInto(bytes, wanted.start);
    this.arrived.set(wanted.start, bytes);
  }
}
