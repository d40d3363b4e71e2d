import { lengthOf, type Range } from '../bytes/range';
import type { Snapshot } from '../bytes/snapshot';

const BLOCK_BYTES = 8192;
const BLOCKS = 4;

export interface Block {
  /** Where `bytes` lie in the file. */
  readonly start: number;
  readonly bytes: Uint8Array;
}

/** All of a short range. Of a long one its start, its end and blocks between, so that any size takes the same time. */
export function readSample(snapshot: Snapshot, range: Range): Promise<Block[]> {
  const read = async (start: number, length: number) => ({
    start,
    bytes: await snapshot.read({ start, end: start + length }),
  });
  const room = lengthOf(range);
  if (room <= BLOCKS * BLOCK_BYTES) return Promise.all([read(range.start, room)]);
  const step = Math.floor((room - BLOCK_BYTES) / (BLOCKS - 1));
  return Promise.all(Array.from({ length: BLOCKS }, (_, i) => read(range.start + i * step, BLOCK_BYTES)));
}

/** Why the bytes are plainly no array of numbers, if they are not. */
export function plainVerdict(sample: readonly Block[]): string | undefined {
  const first = sample[0].bytes[0];
  if (sample.every(({ bytes }) => bytes.every((byte) => byte === first))) {
    const value = first === 0 ? 'zero' : `0x${first.toString(16).toUpperCase().padStart(2, '0')}`;
    return `Every byte ${sample.length > 1 ? 'that was sampled ' : ''}is ${value}, which reads alike in any type.`;
  }
  return sample.every(({ bytes }) => isProse(bytes)) ? 'The bytes are text.' : undefined;
}

/** Small numbers may all be printable too, but they are not parted into words or lines. */
function isProse(bytes: Uint8Array): boolean {
  // A block may start or end within a character.
  const text = new TextDecoder().decode(bytes).replace(/^\uFFFD{1,3}|\uFFFD$/g, '');
  return !/[^\P{Cc}\t\n\r\f]|\uFFFD/u.test(text) && /[ \n]/.test(text) && /[\p{L}\p{N}]/u.test(text);
}
