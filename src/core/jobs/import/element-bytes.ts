import { InputError } from '../../errors';
import { formatSize } from '../../wording';

/** A formula or a count can ask for any size, and an element is built in memory. */
const LARGEST = 2 ** 30;

/** Elements under construction. Bytes that nothing sets are zero. */
export class ElementBytes {
  bytes = new Uint8Array(4096);
  length = 0;
  /** Where members may overlap, the bits that one of them has set. */
  private claimed: Uint8Array | undefined;

  constructor(readonly overlapping: boolean) {
    if (overlapping) this.claimed = new Uint8Array(this.bytes.length);
  }

  /** Makes the bytes before `end` exist, and returns it. */
  reach(end: number): number {
    if (end > LARGEST) throw new InputError(`the element would be over ${formatSize(LARGEST)}, which is the limit`);
    if (end > this.bytes.length) {
      const grown = (old: Uint8Array) => {
        const bytes = new Uint8Array(Math.max(end, 2 * old.length));
        bytes.set(old);
        return bytes;
      };
      this.bytes = grown(this.bytes);
      this.claimed &&= grown(this.claimed);
    }
    this.length = Math.max(this.length, end);
    return end;
  }

  /** Sets the bits of `mask`, or all. They must agree with what other members have set. Returns the end. */
  put(at: number, value: Uint8Array, mask?: Uint8Array): number {
    const end = this.reach(at + value.length);
    const { bytes, claimed } = this;
    if (!claimed) bytes.set(value, at);
    for (let i = 0; claimed && i < value.length; i++) {
      const bits = mask?.[i] ?? 0xff;
      if ((bytes[at + i] ^ value[i]) & claimed[at + i] & bits) {
        throw new InputError('it disagrees with another member that shares its bytes. Give only one of them');
      }
      // Outside the mask, the value is only a proposal for the bits that nobody has set.
      bytes[at + i] = (bytes[at + i] & ~bits) | (value[i] & (bits | ~claimed[at + i]));
      claimed[at + i] |= bits;
    }
    return end;
  }

  clear(): void {
    this.bytes.fill(0, 0, this.length);
    this.claimed?.fill(0, 0, this.length);
    this.length = 0;
  }
}
