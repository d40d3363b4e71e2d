import type { ChangedSpan } from '../../src/core/bytes/change';
import { intersect, lengthOf, type Range } from '../../src/core/bytes/range';

/** A span of a change, with its new bytes. */
export interface Splice extends ChangedSpan {
  /** Absent if the page was not told them. */
  readonly bytes?: Uint8Array;
}

interface Chunk extends Range {
  readonly bytes: Uint8Array;
}

const chunkAt = (start: number, bytes: Uint8Array): Chunk => ({ start, end: start + bytes.length, bytes });

/** The bytes that the page has seen, carried through edits so that it need not ask for them again. */
export class KnownBytes {
  /** Ascending, and apart. */
  private chunks: Chunk[] = [];

  constructor(private readonly maxChunks: number) {}

  /** Undefined unless all of them are known. */
  peek(range: Range): Uint8Array | undefined {
    const parts = this.within(range);
    if (parts.reduce((sum, part) => sum + lengthOf(part), 0) < lengthOf(range)) return undefined;
    const bytes = new Uint8Array(lengthOf(range));
    for (const part of parts) bytes.set(part.bytes, part.start - range.start);
    return bytes;
  }

  add(start: number, bytes: Uint8Array): void {
    this.apply([{ range: { start, end: start + bytes.length }, length: bytes.length, bytes }]);
  }

  apply(splices: readonly Splice[]): void {
    const next: Chunk[] = [];
    let [from, shift] = [0, 0];
    const keepUpTo = (end: number) => {
      for (const { start, bytes } of this.within({ start: from, end })) append(next, chunkAt(start + shift, bytes));
    };
    for (const { range, length, bytes } of splices) {
      keepUpTo(range.start);
      if (bytes?.length) append(next, chunkAt(range.start + shift, bytes));
      [from, shift] = [range.end, shift + length - lengthOf(range)];
    }
    keepUpTo(Infinity);
    // What lies farthest from the last change goes first.
    const here = splices.at(0)?.range.start ?? 0;
    while (next.length > this.maxChunks) next.splice(here - next[0].end > next.at(-1)!.start - here ? 0 : -1, 1);
    this.chunks = next;
  }

  clear(): void {
    this.chunks = [];
  }

  private within(range: Range): Chunk[] {
    let [low, high] = [0, this.chunks.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.chunks[middle].end <= range.start) low = middle + 1;
      else high = middle;
    }
    const parts: Chunk[] = [];
    for (let i = low; lengthOf(range) > 0 && this.chunks.at(i) && this.chunks[i].start < range.end; i++) {
      const chunk = this.chunks[i];
      const { start, end } = intersect(chunk, range);
      parts.push(chunkAt(start, chunk.bytes.subarray(start - chunk.start, end - chunk.start)));
    }
    return parts;
  }
}

/** Neighbours that are this small together are joined, so that typing does not leave a chunk for each key. */
const SMALL = 4096;

function append(chunks: Chunk[], chunk: Chunk): void {
  const last = chunks.at(-1);
  if (last?.end !== chunk.start || chunk.end - last.start > SMALL) return void chunks.push(chunk);
  const bytes = new Uint8Array(chunk.end - last.start);
  bytes.set(last.bytes);
  bytes.set(chunk.bytes, last.bytes.length);
  chunks[chunks.length - 1] = chunkAt(last.start, bytes);
}
