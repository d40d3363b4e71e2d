import { resolve } from 'node:path';
import type { ReaderOptions } from '../core/cpp/read-header';
import { rangeOf, type ExportDescription } from '../core/invocation/export-description';
import type { OutputDescription, TypeDescription } from '../core/invocation/type-description';
import type { ExportOptions, Prefix } from '../core/jobs/export-options';
import { abiOfMachine, ABIS } from '../core/types/abi';
import type { Type } from '../core/types/type';
import { isVariable } from '../core/types/variable';
import { withoutPadding } from '../core/types/without-padding';
import type { Placement } from '../core/values/placement';

export type ReadType = (header: ReaderOptions, spelling: string) => Promise<Type>;

/** What an editor has already laid out, which then need not be found by its name. */
export interface ShownElements {
  readonly type: Type;
  readonly within?: Placement['within'];
}

export function readerOptionsOf(description: TypeDescription): ReaderOptions {
  const { header, abi = abiOfMachine(process.platform, process.arch), includeDir, define } = description;
  return {
    path: header === undefined ? undefined : resolve(header),
    abi,
    includePaths: includeDir?.map((folder) => resolve(folder)),
    defines: define,
    language: description.language,
    shortEnums: description.shortEnums,
    pack: description.pack,
  };
}

export function prefixOf({ prefix, prefixCounts = 'elements' }: Partial<OutputDescription>): Prefix | undefined {
  return prefix && { scalar: prefix, counts: prefixCounts };
}

/** What the export job is to do for a description, whoever gave it. */
export async function resolveExport(
  description: Omit<ExportDescription, 'file' | 'output'>,
  readType: ReadType,
  shown?: ShownElements,
): Promise<ExportOptions> {
  const { type: spelling, range = [], format, toType, clamp, toAbi, toPacked, append, pad } = description;
  const options = { format, toType, clamp, prefix: prefixOf(description), append, pad };
  if (spelling === undefined) return { ...options, what: { ranges: range.map(rangeOf) } };

  const header = readerOptionsOf(description);
  const { offset: start = 0, count, end, endian: order = ABIS[header.abi].order, select, shape } = description;
  const type = shown?.type ?? (await readType(header, spelling));
  const placement = { start, count, end, order, within: shown?.within };
  let toLayout: Type | undefined;
  if (toAbi) toLayout = await readType({ ...header, abi: toAbi }, spelling);
  if (toPacked) {
    const packed = await readType({ ...header, pack: 1 }, spelling);
    toLayout = isVariable(packed) ? packed : withoutPadding(packed);
  }
  const toEndian = description.toEndian ?? (toAbi && ABIS[toAbi].order);
  return { ...options, what: { type, placement, select, shape }, toEndian, toLayout };
}
