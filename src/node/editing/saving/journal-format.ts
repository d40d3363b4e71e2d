import { createHash } from 'node:crypto';
import type { FileHandle } from 'node:fs/promises';
import { BLOCK_SIZE, type BufferedWriter } from '../../../core/bytes/buffered-writer';
import type { Range } from '../../../core/bytes/range';
import { InputError } from '../../../core/errors';
import { readAt } from './file-bytes';

// docs/saving.md describes this format.
const MAGIC = Buffer.from('BINLENSJ');
const VERSION = 1;
const PREAMBLE_SIZE = 16;
const RECORD_HEAD_SIZE = 16;
const DIGEST_SIZE = 32;

/** The file before a save, or after it. */
export type Side = 'old' | 'new';

export interface JournalHeader {
  readonly path: string;
  /** The file's, before the save. */
  readonly identity: string;
  readonly inode: string;
  readonly sizes: Readonly<Record<Side, number>>;
}

/** Both sides' bytes from `start`. They differ in length only where one side's file ends. */
export interface JournalRecord extends Readonly<Record<Side, Uint8Array>> {
  readonly start: number;
}

export function rangeOf(record: JournalRecord): Range {
  return { start: record.start, end: record.start + Math.max(record.old.length, record.new.length) };
}

/** `samplesDigest` is asked for after the last record. */
export async function writeJournal(
  writer: BufferedWriter,
  header: JournalHeader,
  records: AsyncIterable<JournalRecord>,
  samplesDigest: () => Uint8Array,
): Promise<void> {
  const checksum = createHash('sha256');
  const write = async (...parts: Uint8Array[]) => {
    for (const part of parts) {
      checksum.update(part);
      await writer.write(part);
    }
  };
  const text = Buffer.from(JSON.stringify(header));
  await write(headOf(MAGIC.readBigUInt64LE(), VERSION, text.length), text);
  for await (const record of records) {
    await write(headOf(BigInt(record.start), record.old.length, record.new.length), record.old, record.new);
  }
  await write(samplesDigest());
  await writer.write(checksum.digest());
}

/** The preamble and a record's head have one shape: a u64 and two u32. */
function headOf(first: bigint, second: number, third: number): Buffer {
  const head = Buffer.alloc(RECORD_HEAD_SIZE);
  head.writeBigUInt64LE(first, 0);
  head.writeUInt32LE(second, 8);
  head.writeUInt32LE(third, 12);
  return head;
}

/** A journal whose checksum holds. */
export class Journal {
  private constructor(
    readonly file: FileHandle,
    readonly header: JournalHeader,
    readonly samplesDigest: Buffer,
    private readonly body: Range,
  ) {}

  /** Undefined for a damaged journal. Throws for one that only a later release can apply. */
  static async read(file: FileHandle): Promise<Journal | undefined> {
    const checked = (await file.stat()).size - DIGEST_SIZE;
    const preamble = await readAt(file, 0, PREAMBLE_SIZE);
    if (checked < PREAMBLE_SIZE + DIGEST_SIZE || !preamble.subarray(0, MAGIC.length).equals(MAGIC)) return undefined;
    const checksum = createHash('sha256');
    for (let at = 0; at < checked; at += BLOCK_SIZE) {
      checksum.update(await readAt(file, at, Math.min(BLOCK_SIZE, checked - at)));
    }
    const trailer = await readAt(file, checked - DIGEST_SIZE, 2 * DIGEST_SIZE);
    if (!checksum.digest().equals(trailer.subarray(DIGEST_SIZE))) return undefined;
    const version = preamble.readUInt32LE(8);
    if (version !== VERSION) throw new InputError(`Its journal has version ${version}, which needs a later Binlens.`);
    const text = await readAt(file, PREAMBLE_SIZE, preamble.readUInt32LE(12));
    const body = { start: PREAMBLE_SIZE + text.length, end: checked - DIGEST_SIZE };
    return new Journal(file, JSON.parse(text.toString()) as JournalHeader, trailer.subarray(0, DIGEST_SIZE), body);
  }

  async *records(): AsyncGenerator<JournalRecord> {
    for (let at = this.body.start; at < this.body.end;) {
      const head = await readAt(this.file, at, RECORD_HEAD_SIZE);
      const [oldLength, newLength] = [head.readUInt32LE(8), head.readUInt32LE(12)];
      const bytes = await readAt(this.file, at + RECORD_HEAD_SIZE, oldLength + newLength);
      yield {
        start: Number(head.readBigUInt64LE(0)),
        old: bytes.subarray(0, oldLength),
        new: bytes.subarray(oldLength),
      };
      at += RECORD_HEAD_SIZE + oldLength + newLength;
    }
  }
}
