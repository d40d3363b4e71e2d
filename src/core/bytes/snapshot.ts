import { InputError } from '../errors';
import { formatOffset, plural } from '../wording';
import { lengthOf, type Range } from './range';

/** The bytes of one revision of a document. Every view and job reads through this. */
export abstract class Snapshot {
  abstract readonly size: number;

  /** Bytes [start, end). The result belongs to the caller. */
  async read(range: Range): Promise<Uint8Array<ArrayBuffer>> {
    this.check(range);
    const bytes = new Uint8Array(lengthOf(range));
    await this.fill(bytes, range.start);
    return bytes;
  }

  /** Fills all of `target` with the bytes from `start` on, so that a long job can reuse its blocks. */
  async readInto(target: Uint8Array, start: number): Promise<void> {
    this.check({ start, end: start + target.length });
    await this.fill(target, start);
  }

  /** The range is known to be inside the snapshot. Fills every byte or throws. */
  protected abstract fill(target: Uint8Array, start: number): Promise<void>;

  private check({ start, end }: Range): void {
    if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= this.size) return;
    throw new InputError(
      `The range ${formatOffset(start)} to ${formatOffset(end)} is outside the file (${plural(this.size, 'byte')}).`,
    );
  }
}

export class MemorySnapshot extends Snapshot {
  readonly size: number;

  /** Takes over `bytes`, which must not change afterwards. */
  constructor(private readonly bytes: Uint8Array) {
    super();
    this.size = bytes.length;
  }

  protected fill(target: Uint8Array, start: number): Promise<void> {
    target.set(this.bytes.subarray(start, start + target.length));
    return Promise.resolve();
  }
}
