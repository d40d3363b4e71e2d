import type { BufferedWriter } from '../../bytes/buffered-writer';
import { lengthOf, type Range } from '../../bytes/range';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import type { FixedType } from '../../types/type';
import { isVariable } from '../../types/variable';
import { extentOf } from '../../values/placement';
import { Stopped } from '../../values/stop';
import { hasExpect } from '../../values/traits';
import type { Elements } from '../../values/value-node';
import { formatOffset, plural } from '../../wording';
import { copy, repeat, type Part } from './copy-plan';
import { indexElements } from '../decoding/index-elements';
import type { ExportedElements, ExportOptions, ExportResult } from '../export-options';
import type { ExportPlan } from './export-plan';
import type { JobContext } from '../job';
import { PlanRunner } from './plan-runner';
import { selectionPlan } from './selection-plan';
import { checkVariableExport, exportVariable } from './variable-export';

interface Copying {
  /** Offsets are the file's. */
  readonly parts: readonly Part[];
  /** Input from here on reads as zeros. */
  readonly end: number;
  readonly result: ExportResult;
  /** Elements with members that must hold what they are expected to. */
  readonly checked?: Elements;
}

/** The selected bytes, converted as `options` say, with no prefix. */
export function planRaw(options: ExportOptions, fileSize: number): ExportPlan {
  const { what } = options;
  if (!('ranges' in what)) {
    if (!isVariable(what.type)) return planOf(planElements(what.type, what, options, fileSize));
    checkVariableExport(what, options);
    return { run: (...args) => exportVariable(what, options.toEndian, ...args) };
  }
  if (options.toEndian || options.pad) throw new InputError('Byte order and padding need a type, not a byte range.');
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
  { parts, end, result, checked }: Copying,
  source: Snapshot,
  writer: BufferedWriter,
  context: JobContext,
): Promise<ExportResult> {
  const stop = checked && (await indexElements(source, checked, context)).stop;
  if (stop) throw new Stopped(stop);
  const first = writer.position;
  const total = parts.reduce((sum, { plan }) => sum + plan.span, 0);
  // Fields may be read in any order, so progress follows the output, which only grows.
  const report = () => context.progress(Math.floor(((writer.position - first) / (result.bytes || 1)) * total), total);
  const runner = new PlanRunner(writer, async (target, start) => {
    context.checkCancelled();
    report();
    const present = Math.max(0, Math.min(target.length, end - start));
    target.fill(0, present);
    if (present > 0) await source.readInto(target.subarray(0, present), start);
  });
  for (const { plan, offset } of parts) await runner.run(plan, offset);
  report();
  return result;
}

function planElements(
  type: FixedType,
  what: ExportedElements,
  { toEndian, pad }: ExportOptions,
  fileSize: number,
): Copying {
  const { placement, select = [] } = what;
  const element = selectionPlan(type, select, { from: placement.order, to: toEndian });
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
    checked: hasExpect(type) ? { type, placement } : undefined,
    result: { bytes: plan.size, elements, leftover: padding > 0 ? 0 : extent.leftover, padding },
  };
}

function checkRange({ start, end }: Range, fileSize: number): void {
  if (Number.isInteger(start) && Number.isInteger(end) && start >= 0 && start <= end && end <= fileSize) return;
  throw new InputError(
    `The range ${formatOffset(start)} to ${formatOffset(end)} is outside the file (${plural(fileSize, 'byte')}).`,
  );
}
