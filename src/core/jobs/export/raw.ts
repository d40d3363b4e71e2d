import type { BufferedWriter } from '../../bytes/buffered-writer';
import { lengthOf, type Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { copyKernels } from '../../kernels/copy';
import { isScalarId, SCALARS } from '../../types/scalars';
import type { FixedType } from '../../types/type';
import { isVariable } from '../../types/variable';
import { extentOf } from '../../values/placement';
import { Stopped } from '../../values/stop';
import { hasExpect } from '../../values/traits';
import type { Elements } from '../../values/value-node';
import { formatOffset, plural } from '../../wording';
import { Misfit } from './cast';
import { Converter } from './converter';
import { layoutRefusal } from './layout-plan';
import { copy, repeat, type Part } from './copy-plan';
import { indexElements } from '../decoding/index-elements';
import type { ExportedElements, ExportOptions, ExportResult } from '../export-options';
import type { ExportPlan } from './export-plan';
import type { JobContext } from '../job';
import { PlanRunner } from './plan-runner';
import { selectionPlan } from './selection-plan';
import { planVariable } from './variable-export';

interface Copying {
  /** Offsets are the file's. */
  readonly parts: readonly Part[];
  /** Input from here on reads as zeros. */
  readonly end: number;
  readonly result: ExportResult;
  /** Absent for byte ranges. */
  readonly elements?: Elements & { readonly type: FixedType };
}

/** The selected bytes, converted as `options` say, with no prefix. */
export function planRaw(options: ExportOptions, fileSize: number): ExportPlan {
  const { what, toType, toLayout } = options;
  if (toType !== undefined && !isScalarId(toType)) {
    throw new InputError(`"${String(toType)}" is not a scalar type. Choose from ${Object.keys(SCALARS).join(', ')}.`);
  }
  if (toType && toLayout) throw new InputError('Choose another scalar type or another layout, not both.');
  if (!('ranges' in what)) {
    return isVariable(what.type)
      ? planVariable(what, options)
      : planOf(planElements(what.type, what, options, fileSize));
  }
  if (options.toEndian || options.pad) throw new InputError('Byte order and padding need a type, not a byte range.');
  if (toType ?? toLayout) throw new InputError('A conversion needs a type, not a byte range.');
  for (const range of what.ranges) checkRange(range, fileSize);
  const bytes = what.ranges.reduce((sum, range) => sum + lengthOf(range), 0);
  if (bytes === 0) throw new InputError('No bytes are selected, so there is nothing to export.');
  const parts = what.ranges.map((range) => ({ offset: range.start, plan: copy(lengthOf(range)) }));
  return planOf({ parts, end: fileSize, result: { bytes, leftover: 0, padding: 0 } });
}

function planOf(copying: Copying): ExportPlan {
  const { bytes, elements } = copying.result;
  return { bytes, elements, run: (...args) => run(copying, ...args) };
}

async function run(
  { parts, end, result, elements }: Copying,
  source: Snapshot,
  writer: BufferedWriter,
  context: JobContext,
): Promise<ExportResult> {
  const stop = elements && hasExpect(elements.type) && (await indexElements(source, elements, context)).stop;
  if (stop) throw new Stopped(stop);
  const first = writer.position;
  const total = parts.reduce((sum, { plan }) => sum + plan.span, 0);
  // Fields may be read in any order, so progress follows the output, which only grows.
  const report = () => context.progress(Math.floor(((writer.position - first) / (result.bytes || 1)) * total), total);
  const read = async (target: Uint8Array, start: number) => {
    context.checkCancelled();
    report();
    const present = Math.max(0, Math.min(target.length, end - start));
    target.fill(0, present);
    if (present > 0) await source.readInto(target.subarray(0, present), start);
  };
  await copyKernels.lend(async (kernel) => {
    const runner = new PlanRunner(writer, new Converter(kernel), read);
    try {
      for (const { plan, offset } of parts) await runner.run(plan, offset);
    } catch (error) {
      if (!(error instanceof Misfit) || !elements) throw error;
      const { type, placement } = elements;
      throw error.inElement(Math.floor((error.offset - placement.start) / type.size), type, placement.start);
    }
  });
  report();
  return result;
}

function planElements(
  type: FixedType,
  what: ExportedElements,
  { toEndian, toType, toLayout, clamp, pad }: ExportOptions,
  fileSize: number,
): Copying {
  const { placement, select = [] } = what;
  if (toLayout && isVariable(toLayout)) throw layoutRefusal(`${type.name} has no fixed size in the other layout.`);
  const element = selectionPlan(type, select, { from: placement.order, to: toEndian, toType, toLayout, clamp });
  const from = `from offset ${formatOffset(placement.start)}`;
  const extent = extentOf(type, placement, fileSize);
  const padding = pad && extent.leftover > 0 ? type.size - extent.leftover : 0;
  const elements = extent.count + (padding > 0 ? 1 : 0);
  const end = extent.range.end + extent.leftover;
  const room = `${plural(end - placement.start, 'byte')} ${from}`;
  if (placement.count !== undefined && elements < placement.count) {
    throw new InputError(
      `A count of ${plural(placement.count, 'element')} does not fit: the ${room} ` +
        `hold ${plural(extent.count, 'whole element')} of ${type.name} (${plural(type.size, 'byte')} each).`,
    );
  }
  if (placement.count === undefined && elements === 0) {
    throw new InputError(`Nothing to export: one ${type.name} takes ${plural(type.size, 'byte')}, with only ${room}.`);
  }
  const plan = repeat(element.plan, elements, type.size);
  return {
    parts: [{ offset: placement.start + element.offset, plan }],
    end,
    elements: { type, placement },
    result: { bytes: plan.size, elements, leftover: padding > 0 ? 0 : extent.leftover, padding },
  };
}

function checkRange({ start, end }: Range, fileSize: number): void {
  if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= fileSize) return;
  throw new InputError(
    `The range ${formatOffset(start)} to ${formatOffset(end)} is outside the file (${plural(fileSize, 'byte')}).`,
  );
}
