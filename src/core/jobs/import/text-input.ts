import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { evidentEncoding } from '../../text/decode';
import { BadText } from '../../text/hex-input';
import type { JobContext } from '../job';
import type { ImportOptions } from './import-options';

const READ_BYTES = 256 * 1024;
const SAMPLE_BYTES = 64 * 1024;
/** Where a block may end, best first. */
const BOUNDARIES = ['\n', '\r', ' ', '\t', ';', ','].map((character) => character.charCodeAt(0));
/** In characters. A record is held in memory whole. */
const LONGEST_RECORD = 2 ** 27;

/** Some of the text, valid until the next block is asked for. */
export interface TextBlock {
  /** UTF-8, unless the text is in a code page that nobody named. */
  readonly bytes: Uint8Array;
  /** In characters from the start. A block whose `text` is never called must be ASCII. */
  readonly start: number;
  readonly last: boolean;
  text(): string;
}

/** A text file of any size and encoding, in blocks that end between lines or else between words. */
export class TextInput {
  /** The first lines. */
  sample = '';
  /** Some bytes were not UTF-8, so characters outside ASCII are a guess. */
  guessed = false;
  private encoding = 'utf-8';
  private markLength = 0;

  private constructor(
    private readonly snapshot: Snapshot,
    private readonly name: string,
    private readonly context: JobContext,
  ) {}

  static async open(snapshot: Snapshot, { name, encoding }: ImportOptions, context: JobContext): Promise<TextInput> {
    const input = new TextInput(snapshot, name, context);
    const head = await snapshot.read({ start: 0, end: Math.min(snapshot.size, SAMPLE_BYTES) });
    const evident = evidentEncoding(head);
    const named = encoding === undefined ? undefined : knownEncoding(encoding);
    input.markLength = evident?.markLength ?? 0;
    input.encoding = (input.markLength ? evident?.encoding : (named ?? evident?.encoding)) ?? 'utf-8';
    const text = new TextDecoder(input.encoding).decode(head);
    if (text.includes('\0'))
      throw new InputError(`${name} holds NUL characters: it is binary, or UTF-32. Save it as UTF-8 text.`);
    // The last word may be cut short.
    const end = lastBoundary((byte) => text.lastIndexOf(String.fromCharCode(byte)));
    input.sample = head.length < snapshot.size && end > text.length / 2 ? text.slice(0, end) : text;
    return input;
  }

  async *blocks(): AsyncGenerator<TextBlock> {
    let held = new Uint8Array(2 * READ_BYTES);
    let [length, start] = [0, 0];
    for await (const [piece, last] of this.pieces()) {
      if (length + piece.length > held.length) {
        const old = held.subarray(0, length);
        (held = new Uint8Array(2 * (length + piece.length))).set(old);
      }
      held.set(piece, length);
      const all = held.subarray(0, (length += piece.length));
      let end = last ? length : lastBoundary((byte) => all.lastIndexOf(byte));
      // One endless word, of hex or bits: 8 characters are whole bytes of either.
      if (end === 0 && !last) for (end = Math.max(0, length - 8) & ~7; end > 0 && all[end] >> 6 === 2;) end--;
      const bytes = all.subarray(0, end);
      let text: string | undefined;
      yield { bytes, start, last, text: () => (text ??= this.decode(bytes)) };
      start += text?.length ?? end;
      held.copyWithin(0, end, length);
      length -= end;
    }
  }

  /**
   * For records that may span blocks. `parse` reads those that are whole and returns where it stopped; the rest is
   * given to it again with more text.
   */
  async *records<Item>(
    parse: (text: string, start: number, last: boolean) => Generator<Item, number>,
  ): AsyncGenerator<Iterable<Item>> {
    let [text, start, retryAt] = ['', 0, 0];
    for await (const block of this.blocks()) {
      text += block.text();
      if (text.length < retryAt && !block.last) continue;
      yield (function* () {
        const used = yield* parse(text, start, block.last);
        [text, start] = [text.slice(used), start + used];
      })();
      if (text.length > LONGEST_RECORD)
        throw new BadText(start, 'this record is over 128 MiB long. Is a quote or a bracket left open?');
      retryAt = 2 * text.length;
    }
  }

  /** `values.csv:812:5`. Reading again for this spares the common case from counting lines. */
  async placeOf(offset: number): Promise<string> {
    let [line, lineStart, afterReturn] = [1, 0, false];
    for await (const block of this.blocks()) {
      const text = block.text().slice(0, offset - block.start);
      for (let i = 0; i < text.length; i++) {
        const code = text.charCodeAt(i);
        if (code === 13 || (code === 10 && !afterReturn)) line++;
        if (code === 13 || code === 10) lineStart = block.start + i + 1;
        afterReturn = code === 13;
      }
      if (block.start + text.length >= offset) break;
    }
    return `${this.name}:${line}:${offset - lineStart + 1}`;
  }

  private decode(bytes: Uint8Array): string {
    try {
      return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    } catch {
      this.guessed = true;
      return new TextDecoder('windows-1252').decode(bytes, { stream: true });
    }
  }

  /** The file as UTF-8, read one piece ahead. */
  private async *pieces(): AsyncGenerator<[Uint8Array, boolean]> {
    const { snapshot, context } = this;
    const decoder = this.encoding === 'utf-8' ? undefined : new TextDecoder(this.encoding, { fatal: true });
    const buffers = [new Uint8Array(READ_BYTES), new Uint8Array(READ_BYTES)];
    const read = (start: number) => {
      const piece = buffers.reverse()[0].subarray(0, snapshot.size - start);
      const reading = snapshot.readInto(piece, start).then(() => piece);
      // It may fail before anyone waits for it.
      reading.catch(() => undefined);
      return reading;
    };
    let next = read(this.markLength);
    try {
      for (let done = this.markLength, last = false; !last;) {
        context.checkCancelled();
        const piece = await next;
        last = (done += piece.length) === snapshot.size;
        if (!last) next = read(done);
        yield [
          decoder
            ? this.transcode(() => decoder.decode(piece, { stream: true }) + (last ? decoder.decode() : ''))
            : piece,
          last,
        ];
        context.progress(done, snapshot.size);
      }
    } finally {
      await Promise.allSettled([next]);
    }
  }

  private transcode(decode: () => string): Uint8Array {
    try {
      return new TextEncoder().encode(decode());
    } catch {
      throw new InputError(`${this.name} is not valid ${this.encoding}. Name its encoding with --encoding.`);
    }
  }
}

/** The index after the best boundary, or 0. */
function lastBoundary(lastIndexOf: (byte: number) => number): number {
  for (const byte of BOUNDARIES) {
    const index = lastIndexOf(byte);
    if (index >= 0) return index + 1;
  }
  return 0;
}

function knownEncoding(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InputError(
      `"${label}" is not a known encoding. Some are utf-8, utf-16le, windows-1252, windows-1251, shift_jis and gbk.`,
    );
  }
}
