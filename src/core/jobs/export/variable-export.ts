import type { BufferedWriter } from '../../bytes/buffered-writer';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import type { ByteOrder, FixedType } from '../../types/type';
import { pickedType } from '../../values/pick';
import { Stopped } from '../../values/stop';
import { hasAt, perObject } from '../../values/traits';
import { Walk, type Piece } from '../../values/walk';
import { formatOffset } from '../../wording';
import { applyPlan } from './apply-plan';
import { repeat, type Part } from './copy-plan';
import type { ExportedElements, ExportOptions, ExportResult } from '../export-options';
import type { JobContext } from '../job';
import { PlanRunner } from './plan-runner';
import { selectionPlan } from './selection-plan';

/** A longer piece is streamed by itself. A shorter one is taken from the bytes that the walk has just read. */
const SHORT_PIECE = 16 * 1024;
/** Up to this length a loop is faster than making the views for the engine's own copy. */
const SHORT_COPY = 64;

export function checkVariableExport({ type, select = [] }: ExportedElements, { pad }: ExportOptions): void {
  if (pad) throw new InputError(`${type.name} has no fixed size, so there is no size to pad to.`);
  for (const path of select) pickedType(type, path);
}

/** Writes elements whose size is in the data. A member with `at` is not part of its struct's bytes. */
export async function exportVariable(
  what: ExportedElements,
  toEndian: ByteOrder | undefined,
  source: Snapshot,
  writer: BufferedWriter,
  context: JobContext,
): Promise<ExportResult> {
  const { type, placement } = what;
  const paths = what.select?.length ? what.select : [''];
  const walk = new Walk(source, what, paths, toEndian ? 'typed' : 'bytes', context, { thorough: paths.includes('') });
  const write = pieceWriter(walk, source, writer, context, placement.order, toEndian);
  const first = writer.position;
  let leftoverReason: string | undefined;
  try {
    for await (const pieces of walk) await write(pieces);
  } catch (error) {
    // As with a fixed size, the elements that fit are "all" of them. Nothing of the next one has been written.
    const { count, end } = walk.reached;
    const isTail =
      error instanceof Stopped && error.stop.truncated && error.stop.offset >= end && walk.isBetweenElements;
    if (!isTail || count === 0 || placement.count !== undefined || placement.within) throw error;
    const { path, offset, reason } = error.stop;
    leftoverReason = `${path} at ${formatOffset(offset)}: ${reason}`;
  }
  const { count, end } = walk.reached;
  if (count === 0 && placement.count === undefined) {
    throw new InputError(`Nothing to export: there are no bytes from offset ${formatOffset(placement.start)}.`);
  }
  const isOpen = placement.count === undefined && !placement.within && !hasAt(type);
  const leftover = isOpen ? walk.reader.room.end - end : 0;
  return { bytes: writer.position - first, elements: count, leftover, leftoverReason, padding: 0 };
}

function pieceWriter(
  { reader }: Walk,
  source: Snapshot,
  writer: BufferedWriter,
  context: JobContext,
  from: ByteOrder,
  to: ByteOrder | undefined,
): (pieces: readonly Piece[]) => Promise<void> {
  const plansOf = perObject<FixedType, Map<string, Part>>(() => new Map());
  const runner = new PlanRunner(writer, (target, start) => {
    context.checkCancelled();
    context.progress(start - reader.room.start, reader.room.end - reader.room.start);
    return source.readInto(target, start);
  });
  const short = Math.min(SHORT_PIECE, writer.blockSize);

  function partOf({ type, select }: Piece): Part {
    const plans = plansOf(type);
    if (!plans.has(select)) plans.set(select, selectionPlan(type, [select], { from, to }));
    return plans.get(select)!;
  }

  /** Writes short pieces from number `next` on while there is room, and returns the first that it did not write. */
  function fill(pieces: readonly Piece[], next: number, room: Uint8Array): { next: number; error?: unknown } {
    let filled = 0;
    try {
      for (; next < pieces.length; next++) {
        const { type, start, count } = pieces[next];
        const { offset, plan } = partOf(pieces[next]);
        const [span, size] = [(count - 1) * type.size + plan.span, count * plan.size];
        if (span > short || size > Math.min(short, room.length - filled)) break;
        const at = reader.seek(start + offset, span);
        const { bytes } = reader;
        const isCopy = plan.kind === 'words' && plan.width === 1 && span === size;
        if (isCopy && size <= SHORT_COPY) for (let i = 0; i < size; i++) room[filled + i] = bytes[at + i];
        else applyPlan(plan, bytes.subarray(at), room.subarray(filled), count, type.size);
        filled += size;
      }
      return { next };
    } catch (error) {
      return { next, error };
    } finally {
      writer.advance(filled);
    }
  }

  return async (pieces) => {
    for (let done = 0; done < pieces.length;) {
      const { next, error } = fill(pieces, done, await writer.room(short));
      if (error) await reader.waitOut(error);
      if (error || next > done) done = next;
      else {
        const piece = pieces[done++];
        const { offset, plan } = partOf(piece);
        await runner.run(repeat(plan, piece.count, piece.type.size), piece.start + offset);
      }
    }
  };
}
