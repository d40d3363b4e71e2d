import { plural } from '../wording';
import type { ExportResult } from './export-options';

/** What became of the bytes after the last whole element; undefined when there were none. */
export function describeRemainder({ leftover, leftoverReason, padding }: ExportResult): string | undefined {
  if (padding > 0) return `${plural(padding, 'byte')} of padding added`;
  if (leftover === 0) return undefined;
  return `${plural(leftover, 'byte')} left over${leftoverReason ? ` (${leftoverReason})` : ''}`;
}
