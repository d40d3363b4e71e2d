import { lengthOf, type Range } from '../core/bytes/range';
import { isExtended, selectedRanges, type Selection } from '../core/bytes/selection';
import { formatOffset, plural } from '../core/wording';
import type { GridSettings } from '../protocol';

type OffsetStyle = Pick<GridSettings, 'baseAddress' | 'offsetRadix'>;

/** An offset as the grid shows it. */
export function addressText(offset: number, { baseAddress, offsetRadix }: OffsetStyle): string {
  const address = baseAddress + BigInt(offset);
  return offsetRadix === 'hex' ? formatOffset(address) : String(address);
}

export function totalLength(ranges: readonly Range[]): number {
  return ranges.reduce((sum, range) => sum + lengthOf(range), 0);
}

/** `Offset 0x10`, `Offset 0x10 (21 bytes selected)`. */
export function statusText(selection: Selection, size: number, style: OffsetStyle): string {
  const offset = `Offset ${addressText(selection.cursor, style)}`;
  if (!isExtended(selection)) return offset;
  const ranges = selectedRanges(selection, size);
  const where = ranges.length > 1 ? ` in ${plural(ranges.length, 'range')}` : '';
  return `${offset} (${plural(totalLength(ranges), 'byte')} selected${where})`;
}
