import type { BufferedWriter } from '../../bytes/buffered-writer';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { AREAS, copyKernels } from '../../kernels/copy';
import { SCALARS } from '../../types/scalars';
import type { FixedType } from '../../types/type';
import { CHAR, pickedType, type Form } from '../../values/pick';
import { Stopped } from '../../values/stop';
import { perObject } from '../../values/traits';
import { Walk, type Piece } from '../../values/walk';
import { endOfVariable } from '../formats/variable-end';
import { Misfit, misfitReason, storeConverted } from './cast';
import { Converter } from './converter';
import { repeat, type Part } from './copy-plan';
import type { ExportedElements, ExportOptions, ExportResult } from '../export-options';
import type { JobContext } from '../job';
import { PlanRunner } from './plan-runner';
import type { ExportPlan } from './export-plan';
import { selectionPlan, type Conversion } from './selection-plan';
import { counterparts } from './variable-layout';

/** A longer piece is streamed by itself. A shorter one is taken from the bytes that the walk has just read. */
const SHORT_PIECE = 16 * 1024;
/** Up to this length a loop is faster than making the views for the engine's own copy. */
const SHORT_COPY = 64;

/** What is done to the pieces that a walk picks. */
interface Treatment extends Conversion {
  readonly form: Form;
  partOf(this: void, piece: Piece): Part;
}

/** For elements whose size is in the data. A member with `at` is not part of its struct's bytes. */
export function planVariable(what: ExportedElements, options: ExportOptions): ExportPlan {
  const { type, placement, select = [] } = what;
  const { toEndian: to, toType, toLayout, clamp, pad } = options;
  if (pad) throw new InputError(`${type.name} has no fixed size, so there is no size to pad to.`);
  for (const path of select) pickedType(type, path);
  const conversion = { from: placement.order, to, toType, clamp };
  const counterpart =
    toLayout &&
    counterparts(type, toLayout, (part, other) => {
      if (select.length === 0 && part.size > 0) selectionPlan(part, [], { ...conversion, toLayout: other });
    });
  const plansOf = perObject<FixedType, Map<string, Part>>(() => new Map());
  const treatment: Treatment = {
    ...conversion,
    form: toType ? 'values' : (to ?? toLayout) ? 'typed' : 'bytes',
    partOf({ type: part, select }) {
      const plans = plansOf(part);
      if (!plans.has(select)) {
        if (part === CHAR)
          throw new InputError(`Cannot convert to ${toType}: ${type.name} holds text. Select the numbers.`);
        plans.set(select, selectionPlan(part, [select], { ...conversion, toLayout: counterpart?.(part) }));
      }
      return plans.get(select)!;
    },
  };
  return {
    run: (...args) => copyKernels.lend((kernel) => exportVariable(what, treatment, new Converter(kernel), ...args)),
  };
}

async function exportVariable(
  what: ExportedElements,
  treatment: Treatment,
  converter: Converter,
  source: Snapshot,
  writer: BufferedWriter,
  context: JobContext,
): Promise<ExportResult> {
  const paths = what.select?.length ? what.select : [''];
  const walk = new Walk(source, what, paths, treatment.form, context, { thorough: paths.includes('') });
  const write = pieceWriter(walk, treatment, converter, source, writer, context);
  const first = writer.position;
  let stopped: Stopped | undefined;
  try {
    for await (const pieces of walk) await write(pieces);
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    stopped = error;
  }
  const end = endOfVariable(what, walk.reached, walk.isBetweenElements, walk.reader.room.end, stopped);
  return { ...end, bytes: writer.position - first, padding: 0 };
}

function pieceWriter(
  { reader }: Walk,
  { partOf, from, to, toType, clamp = false }: Treatment,
  converter: Converter,
  source: Snapshot,
  writer: BufferedWriter,
  context: JobContext,
): (pieces: readonly Piece[]) => Promise<void> {
  const { memory } = converter;
  const [input] = AREAS.inputs;
  const varints = toType && { target: toType, orders: { from, to: to ?? from }, clamp };
  const runner = new PlanRunner(writer, converter, (target, start) => {
    context.checkCancelled();
    context.progress(start - reader.room.start, reader.room.end - reader.room.start);
    return source.readInto(target, start);
  });
  const short = Math.min(SHORT_PIECE, writer.blockSize);

  /** Writes short pieces from number `next` on while there is room, and returns the first that it did not write. */
  function fill(pieces: readonly Piece[], next: number, room: Uint8Array): { next: number; error?: unknown } {
    let filled = 0;
    try {
      for (; next < pieces.length; next++) {
        const { type, start, count, value } = pieces[next];
        if (varints && value !== undefined) {
          const { size } = SCALARS[varints.target];
          if (size > room.length - filled) break;
          if (!storeConverted(varints, room, filled, value)) {
            throw new Misfit(misfitReason(String(value), varints.target), '', start);
          }
          filled += size;
          continue;
        }
        const { offset, plan } = partOf(pieces[next]);
        const [span, size] = [(count - 1) * type.size + plan.span, count * plan.size];
        if (span > short || size > Math.min(short, room.length - filled)) break;
        const at = reader.seek(start + offset, span);
        if (plan.kind === 'words' && plan.width === 1 && span === size) move(reader.bytes, at, room, filled, size);
        else {
          move(reader.bytes, at, memory, input, span);
          converter.convert(plan, input, count, type.size, start + offset);
          move(memory, AREAS.output, room, filled, size);
        }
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
      if (error instanceof Misfit) throw named(error, pieces[next]);
      if (error) await reader.waitOut(error);
      if (error || next > done) done = next;
      else {
        const piece = pieces[done++];
        const { offset, plan } = partOf(piece);
        await runner.run(repeat(plan, piece.count, piece.type.size), piece.start + offset).catch((error: unknown) => {
          throw error instanceof Misfit ? named(error, piece) : error;
        });
      }
    }
  };
}

const named = (misfit: Misfit, { element, type, start }: Piece) => misfit.inElement(element, type, start);

function move(source: Uint8Array, from: number, target: Uint8Array, to: number, length: number): void {
  if (length > SHORT_COPY) target.set(source.subarray(from, from + length), to);
  else for (let i = 0; i < length; i++) target[to + i] = source[from + i];
}
