import { InputError } from '../../errors';
import { scalarType } from '../../types/scalars';
import { isVariable } from '../../types/variable';
import { Stopped } from '../../values/stop';
import { hasExpect } from '../../values/traits';
import { extentOf } from '../../values/placement';
import { parsePath, pathText } from '../../values/path';
import { plural } from '../../wording';
import { indexElements } from '../decoding/index-elements';
import type { ExportedElements, ExportOptions } from '../export-options';
import type { Exporter, ExportPlan } from '../export/export-plan';
import { planRaw } from '../export/raw';
import type { Contents, Format } from './format';
import { JoinedRanges } from './joined-ranges';
import type { Part } from './shape';
import { shapeOf } from './shape-of';
import { headBytes, writeFixed, writeVariable, type Writing } from './write-format';

const OPTIONS = {
  toEndian: 'a byte order',
  toType: 'another number type',
  toLayout: 'another ABI or packing',
  append: 'appending',
};

export function exporterOf(format: Format): Exporter {
  return (options, fileSize) => {
    for (const [option, words] of Object.entries(OPTIONS) as [keyof typeof OPTIONS, string][]) {
      if (!options[option] || format.takes.includes(option)) continue;
      throw new InputError(
        `${format.title} output does not take ${words}. Leave that option out, or export raw bytes.`,
      );
    }
    const { what, pad, toEndian } = options;
    if (!('ranges' in what)) return planElements(format, what, options, fileSize);
    const { bytes = 0 } = planRaw({ what, pad, toEndian, toType: options.toType }, fileSize);
    const asBytes = { type: scalarType('u8'), placement: { start: 0, order: 'little' } } as const;
    const plan = planElements(format, asBytes, { ...options, what: asBytes }, bytes);
    return {
      bytes: plan.bytes,
      run: async (source, ...rest) => ({
        ...(await plan.run(new JoinedRanges(source, what.ranges), ...rest)),
        elements: undefined,
      }),
    };
  };
}

function planElements(format: Format, what: ExportedElements, options: ExportOptions, fileSize: number): ExportPlan {
  const { type, placement, select = [] } = what;
  const { pad, toType } = options;
  const toEndian = options.toEndian ?? (toType && placement.order);
  // The raw export judges the count and the padding, so that every format takes the same elements.
  const { elements = 0 } = planRaw({ what: { type, placement }, pad }, fileSize);
  const element = shapeOf(type, select, placement.order, format.shaping);
  const name = select.length === 1 ? pathText(parsePath(select[0])) : '';
  const [count, ...innerDimensions] = (!isVariable(type) && what.shape?.length && what.shape) || [elements];
  const contents: Contents = {
    element: element.shape,
    name,
    innerDimensions,
    toEndian,
    toType,
    count: () => count,
    lengthOf: () => 1,
  };
  const head = headBytes(format, contents);
  const writing: Writing = { format, what, contents, element };
  if (isVariable(type)) {
    if (toType)
      throw new InputError(`${type.name} has no fixed size, so only raw output can have another number type.`);
    return { run: (...args) => writeVariable(writing, ...args) };
  }

  const perRow = innerDimensions.reduce((product, length) => product * length, 1);
  if (count * perRow !== elements) {
    throw new InputError(
      `The shape ${[count, ...innerDimensions].join(' × ')} does not hold ${plural(elements, 'element')}.`,
    );
  }
  if (format.isRaw?.(contents)) return afterHead(head, planRaw({ ...options, toEndian }, fileSize));
  const extent = extentOf(type, placement, fileSize);
  const padding = elements > extent.count ? type.size - extent.leftover : 0;
  const rows = format.nests
    ? { element: nested(element, type.size, innerDimensions), count, stride: type.size * perRow }
    : { element, count: elements, stride: type.size };
  return {
    elements,
    async run(source, writer, context) {
      const stop = hasExpect(type) && (await indexElements(source, what, context)).stop;
      if (stop) throw new Stopped(stop);
      const end = extent.range.end + extent.leftover;
      const padded = padding > 0 ? new JoinedRanges(source, [{ start: 0, end }], padding) : source;
      const first = writer.position;
      await writeFixed({ ...writing, ...rows }, padded, writer, context);
      return { bytes: writer.position - first, elements, leftover: padding > 0 ? 0 : extent.leftover, padding };
    },
  };
}

function nested(element: Part, size: number, dimensions: readonly number[]): Part {
  let [item, stride] = [element, size];
  for (const count of dimensions.toReversed()) {
    item = { offset: 0, shape: { kind: 'list', count, stride, item } };
    stride *= count;
  }
  return item;
}

function afterHead(head: Uint8Array, plan: ExportPlan): ExportPlan {
  return {
    bytes: plan.bytes === undefined ? undefined : head.length + plan.bytes,
    elements: plan.elements,
    async run(source, writer, context) {
      await writer.write(head);
      const result = await plan.run(source, writer, context);
      return { ...result, bytes: head.length + result.bytes };
    },
  };
}
