import type { Range } from '../bytes/range';
import { InputError } from '../errors';
import { EXPORT_FORMATS, type ExportFormat } from '../jobs/export-options';
import { ABI_NAMES, type AbiName } from '../types/abi';
import { BASIC_SCALARS, type ScalarId } from '../types/scalars';
import type { ByteOrder } from '../types/type';
import { splitPaths } from '../values/path';
import { formatOffset } from '../wording';
import { amount, asFlag, checkOptions, flag, listOf, oneOf, required, text } from './option-checks';
import type { Checks, Naming } from './option-checks';
import { BYTE_ORDERS, OUTPUT_CHECKS, TYPE_CHECKS } from './type-description';
import type { OutputDescription, TypeDescription } from './type-description';

/** An export as plain JSON: the command line's flags, a command's options, and what the editor repeats. */
export interface ExportDescription extends TypeDescription, OutputDescription {
  readonly file: string;
  /** Bytes without a type, each `START..END`. */
  readonly range?: readonly string[];
  readonly offset?: number;
  readonly count?: number;
  /** Where the room for elements ends. */
  readonly end?: number;
  readonly select?: readonly string[];
  readonly shape?: readonly number[];
  readonly format?: ExportFormat;
  readonly toType?: ScalarId;
  readonly clamp?: boolean;
  readonly toEndian?: ByteOrder;
  readonly toAbi?: AbiName;
  readonly toPacked?: boolean;
  readonly pad?: boolean;
}

type Key = keyof ExportDescription;

/** A new file's name gets the first of `endings`. */
export const FORMAT_NAMES: Readonly<Record<ExportFormat, { title: string; endings: readonly string[] }>> = {
  raw: { title: 'Raw bytes', endings: ['bin'] },
  csv: { title: 'CSV', endings: ['csv'] },
  jsonl: { title: 'JSON Lines', endings: ['jsonl', 'ndjson'] },
  npy: { title: 'NumPy array', endings: ['npy'] },
  c: { title: 'C array', endings: ['h', 'hpp', 'c', 'cpp'] },
};

/** The format other than raw bytes that a file's name promises. */
export function formatOfName(name: string): ExportFormat | undefined {
  const ending = /\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '';
  return EXPORT_FORMATS.find((format) => format !== 'raw' && FORMAT_NAMES[format].endings.includes(ending));
}

export function rangeText({ start, end }: Range): string {
  return `${formatOffset(start)}..${formatOffset(end)}`;
}

/** Reads `START..END` and `START..+LENGTH`. */
export function rangeOf(written: string): Range {
  const [, first, plus, second] = /^(.+?)\.\.\s*(\+?)(.+)$/.exec(written) ?? [];
  if (!first) throw new InputError(`must be START..END or START..+LENGTH, not "${written}".`);
  const start = amount(first);
  const end = amount(second) + (plus ? start : 0);
  if (end < start) throw new InputError(`ends before it starts: ${written}.`);
  return { start, end };
}

const { prefix, prefixCounts, append, output } = OUTPUT_CHECKS;

/** In the order in which a command line is written. */
export const EXPORT_CHECKS: Checks<ExportDescription> = {
  file: text,
  range: listOf((value) => rangeText(rangeOf(text(value)))),
  ...TYPE_CHECKS,
  offset: amount,
  count: amount,
  end: amount,
  select(value) {
    const paths = listOf(text)(value).flatMap(splitPaths);
    if (paths.includes('')) throw new InputError('has an empty path. Separate the paths with single commas.');
    return paths;
  },
  shape: (value) => listOf(amount)(typeof value === 'string' ? value.split(',') : value),
  format: oneOf(EXPORT_FORMATS),
  toType: oneOf(BASIC_SCALARS),
  clamp: flag,
  toEndian: oneOf(BYTE_ORDERS),
  toAbi: oneOf(ABI_NAMES),
  toPacked: flag,
  pad: flag,
  prefix,
  prefixCounts,
  append,
  output,
};

const OF_ELEMENTS: Key[] = [
  'header',
  'offset',
  'count',
  'end',
  'select',
  'shape',
  'toType',
  'toEndian',
  'toAbi',
  'toPacked',
  'pad',
];
/** An option that would be passed over without one of the others. */
const NEEDS: readonly (readonly [Key, ...Key[]])[] = [
  ...OF_ELEMENTS.map((key) => [key, 'type'] as const),
  ['clamp', 'toType', 'toAbi'],
  ['prefixCounts', 'prefix'],
];
const EXCLUSIVE: readonly (readonly [Key, Key])[] = [
  ['range', 'type'],
  ['toAbi', 'toPacked'],
];

const isGiven = (value: unknown) => value !== undefined && value !== false;

/** Throws for the first option that is unknown, malformed, missing or at odds with another. */
export function checkExport(given: unknown, name: Naming): ExportDescription {
  const options = checkOptions(given, EXPORT_CHECKS, name);
  const [file, output] = [required(options.file, 'file', name), required(options.output, 'output', name)];
  const has = (key: Key) => isGiven(options[key]);
  if (!has('type') && !has('range')) {
    throw new InputError(`Say what to export: ${name('type')} for elements, or ${name('range')} for bytes.`);
  }
  for (const keys of EXCLUSIVE) {
    if (keys.every(has)) throw new InputError(`${keys.map(name).join(' and ')} cannot be used together.`);
  }
  for (const [key, ...others] of NEEDS) {
    if (has(key) && !others.some(has)) throw new InputError(`${name(key)} needs ${others.map(name).join(' or ')}.`);
  }
  if (has('shape') && options.format !== 'npy' && options.format !== 'c') {
    throw new InputError(`${name('shape')} needs a ${name('format')} that keeps shapes: npy or c.`);
  }
  return { ...options, file, output };
}

const SHORT_FLAGS: Partial<Record<Key, string>> = { includeDir: '-I', define: '-D', output: '-o' };

/** The arguments of `binlens` that stand for `description`. */
export function exportArguments(description: ExportDescription): string[] {
  const { file, shape, select } = description;
  const values = { ...description, file: undefined, shape: shape?.join(), select: select?.join() };
  const flags = (Object.keys(EXPORT_CHECKS) as Key[]).flatMap((key) => {
    const name = SHORT_FLAGS[key] ?? asFlag(key);
    return [values[key]]
      .flat()
      .filter(isGiven)
      .flatMap((value) => (value === true ? [name] : [name, String(value)]));
  });
  return ['export', file, ...flags];
}
