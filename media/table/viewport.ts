import { batch, computed, effect, signal, untracked } from '@preact/signals';
import type { Type } from '../../src/core/types/type';
import { previewRange, valueText } from '../../src/core/values/value-text';
import type { ValueNode } from '../../src/core/values/value-tree';
import { isNumber, isString } from '../data/leaves';
import { numberWidth } from '../data/number-width';
import { bytesNow } from '../document';
import { RowScroll } from '../parts/row-scroll';
import type { Size } from '../parts/size';
import { selection } from '../selection';
import { font } from '../theme';
import type { Cell } from './sheet';
import { marked, own, sheet, state, update } from './state';

/** In characters. */
const TEXT_WIDTH = 32;
const MAX_HEADING_WIDTH = 40;

export const tableSize = signal<Size>({ width: 0, height: 0 });

/** Of the column of row numbers, in CSS pixels. */
export const gutterWidth = computed(() =>
  Math.ceil((Math.max(3, String(sheet.value?.rows ?? 0).length) + 2) * font.value.characterWidth),
);

const room = computed(() => tableSize.value.width - gutterWidth.value);

function valueWidth(type: Type): number {
  if (type.kind === 'varint') return numberWidth('i64');
  if (type.kind !== 'scalar')
    return isString(type) && type.kind === 'array' ? Math.min(TEXT_WIDTH, type.count + 2) : TEXT_WIDTH;
  const name = type.enumerators?.reduce((longest, each) => Math.max(longest, each.name.length + 6), 0) ?? 0;
  const extra = { char: 7, bool: 2, address: 0, none: 0 }[type.meaning ?? 'none'];
  return Math.max(name, numberWidth(type.scalar) + extra);
}

function columnWidth(column: number): number {
  const heading = Math.min(MAX_HEADING_WIDTH, sheet.value!.heading(column).length);
  return Math.ceil((Math.max(heading, valueWidth(sheet.value!.leafOf(column).type)) + 2) * font.value.characterWidth);
}

/** How many columns fit whole, at least 1, when the rightmost is `last`. */
function fittingUpTo(last: number): number {
  let count = 0;
  for (let left = room.value; count <= last; count++) {
    left -= columnWidth(last - count);
    if (left < 0) break;
  }
  return Math.max(1, count);
}

export const rowScroll = new RowScroll({
  wanted: () => state.value.top,
  setWanted: (top) => update({ top }),
  count: () => sheet.value?.rows ?? 0,
  rowHeight: () => font.value.rowHeight,
  height: () => tableSize.value.height - font.value.rowHeight,
});

/** By whole columns, since there may be millions. */
export const columnScroll = new RowScroll({
  wanted: () => state.value.left,
  setWanted: (left) => update({ left }),
  count: () => sheet.value?.columns ?? 0,
  rowHeight: () => 1,
  height: () => fittingUpTo((sheet.value?.columns ?? 0) - 1),
});

export interface Column {
  readonly index: number;
  readonly heading: string;
  readonly type: Type;
  readonly numeric: boolean;
  /** In CSS pixels. */
  readonly left: number;
  readonly width: number;
}

export const visibleColumns = computed(() => {
  const columns: Column[] = [];
  const shown = sheet.value;
  let left = gutterWidth.value;
  for (let index = columnScroll.top.value; shown && index < shown.columns && left < tableSize.value.width; index++) {
    const { type } = shown.leafOf(index);
    const width = columnWidth(index);
    columns.push({ index, heading: shown.heading(index), type, numeric: isNumber(type), left, width });
    left += width;
  }
  return columns;
});

/** Undefined while it loads; empty for a member that is absent. */
function textOf(node: ValueNode | undefined): string | undefined {
  if (!node) return '';
  const bytes = node.pending ? undefined : bytesNow(previewRange(node));
  return bytes && valueText(node, bytes).text;
}

export const visibleRows = computed(() =>
  Array.from({ length: rowScroll.end.value - rowScroll.top.value }, (_, i) => {
    const row = rowScroll.top.value + i;
    return { row, texts: visibleColumns.value.map(({ index }) => textOf(sheet.value!.node({ row, column: index }))) };
  }),
);

export function revealCell({ row, column }: Cell, jump: boolean): void {
  batch(() => {
    rowScroll.reveal(row, jump);
    columnScroll.to(Math.min(column, Math.max(columnScroll.top.value, column + 1 - fittingUpTo(column))));
  });
}

/** Turns to the plane and scrolls to the cell that another view has selected. */
export function followSelection(): () => void {
  let followed: unknown;
  return effect(() => {
    const now = selection.value;
    if (now === followed) return;
    // Until the bytes around the cursor have arrived, its cell may be unknown.
    const found = own.value ? undefined : sheet.value?.find(now.cursor);
    if (own.value || (found && !sheet.value?.element(found.first).pending)) followed = now;
    if (found) untracked(() => turnTo(found.at));
  });
}

function turnTo(at: readonly number[]): void {
  if (!sheet.value!.shows(at)) update({ plane: { ...sheet.value!.plane, at } });
  if (marked.value) revealCell(marked.value.cursor, true);
}
