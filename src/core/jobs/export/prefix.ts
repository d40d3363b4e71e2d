import { BufferedWriter } from '../../bytes/buffered-writer';
import { HeadSink } from '../../bytes/sink';
import { InputError } from '../../errors';
import { writeBits } from '../../types/codec';
import { isScalarId, SCALARS } from '../../types/scalars';
import type { ByteOrder } from '../../types/type';
import { formatCount, plural } from '../../wording';
import type { Prefix } from '../export-options';

/** Throws an `InputError` unless the prefix is an integer that holds `count`. */
export function encodePrefix({ scalar, counts }: Prefix, count: number, order: ByteOrder): Uint8Array {
  if (!isScalarId(scalar) || SCALARS[scalar].kind === 'float') {
    throw new InputError(`A prefix must be an integer type such as u32, not ${scalar}.`);
  }
  const { size, kind } = SCALARS[scalar];
  const most = 2n ** BigInt(size * 8 - (kind === 'signed' ? 1 : 0)) - 1n;
  if (count > most) {
    throw new InputError(
      `A count of ${plural(count, counts === 'bytes' ? 'byte' : 'element')} does not fit the ${scalar} prefix ` +
        `(at most ${formatCount(most)}). Choose a wider one.`,
    );
  }
  const bytes = new Uint8Array(size);
  writeBits(bytes, { offset: 0, width: size * 8 }, order, BigInt(count));
  return bytes;
}

/**
 * Writes `prefix`, if any, and then lets `write` write the data. A count that is not `known` is patched in afterwards.
 * A pipe cannot be patched, so there `write` runs twice, first only to count.
 */
export async function withPrefix<Result extends { readonly elements?: number }>(
  writer: BufferedWriter,
  prefix: Prefix | undefined,
  order: ByteOrder,
  write: (writer: BufferedWriter) => Promise<Result>,
  known?: number,
): Promise<Result> {
  if (!prefix) return write(writer);
  const counted = async (to: BufferedWriter) => {
    const start = to.position;
    const result = await write(to);
    return { result, count: (prefix.counts === 'elements' ? result.elements : undefined) ?? to.position - start };
  };
  const { length } = encodePrefix(prefix, 0, order);
  if (known === undefined && writer.seekable) {
    const reserved = await writer.reserve(length);
    const { result, count } = await counted(writer);
    await writer.patch(reserved, encodePrefix(prefix, count, order));
    return result;
  }
  known ??= (await counted(new BufferedWriter(new HeadSink(0), writer.blockSize))).count;
  await writer.write(encodePrefix(prefix, known, order));
  const { result, count } = await counted(writer);
  if (count !== known) throw new InputError('The input changed after it was counted for the prefix. Write to a file.');
  return result;
}
