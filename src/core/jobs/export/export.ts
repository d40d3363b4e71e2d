import { InputError } from '../../errors';
import { formatOffset, plural } from '../../wording';
import type { ExportOptions, Prefix } from '../export-options';
import { FORMATS } from '../formats/formats';
import type { ExportPlan } from './export-plan';
import { encodePrefix, withPrefix } from './prefix';

/** Finds every fault of `options` that needs no reading, so that a bad export never opens its target. */
export function planExport(options: ExportOptions, fileSize: number): ExportPlan {
  const { what, format = 'raw', prefix } = options;
  if (fileSize === 0) throw new InputError('The file is empty, so there is nothing to export.');
  if ('placement' in what && what.placement.start > fileSize) {
    throw new InputError(
      `The offset ${formatOffset(what.placement.start)} is past the end of the file (${plural(fileSize, 'byte')}).`,
    );
  }
  const exporter = Object.hasOwn(FORMATS, format) && FORMATS[format];
  if (!exporter) throw new InputError(`"${format}" is not a format. Choose from ${Object.keys(FORMATS).join(', ')}.`);
  if (prefix && format !== 'raw') throw new InputError(`A prefix goes before raw output only, not before ${format}.`);
  const plan = exporter(options, fileSize);
  return prefix ? prefixed(plan, prefix, options) : plan;
}

function prefixed(plan: ExportPlan, prefix: Prefix, { what, toEndian }: ExportOptions): ExportPlan {
  const order = toEndian ?? ('placement' in what ? what.placement.order : 'little');
  const known = prefix.counts === 'bytes' || 'ranges' in what ? plan.bytes : plan.elements;
  const { length } = encodePrefix(prefix, known ?? 0, order);
  return {
    bytes: plan.bytes === undefined ? undefined : plan.bytes + length,
    elements: plan.elements,
    async run(source, writer, context) {
      const result = await withPrefix(writer, prefix, order, (to) => plan.run(source, to, context), known);
      return { ...result, bytes: result.bytes + length };
    },
  };
}
