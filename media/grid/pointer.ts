import { contains } from '../../src/core/bytes/range';
import { selectionOf } from '../../src/core/bytes/selection';
import type { Pane } from '../../src/protocol';
import { valueAt } from '../applied';
import { fileSize } from '../document';
import { drag } from '../parts/drag';
import { hasCommandKey } from '../parts/keys';
import { pane, ranges, select, selection } from '../selection';
import { editAtCursor } from './cell-editing';
import { columnAt, paneAt } from './geometry';
import { cellAt, isInTypedCell, wholeCells } from './typed-cells';
import { columnOf, geometry, rowStart, scroll } from './viewport';

const AUTO_SCROLL_MS = 30;

interface Point {
  readonly x: number;
  /** Counted from the first visible row; out of range above and below the grid. */
  readonly row: number;
}

function pointOf(event: MouseEvent, canvas: Element): Point {
  const { left, top } = canvas.getBoundingClientRect();
  return { x: event.clientX - left, row: Math.floor((event.clientY - top) / geometry.value.rowHeight) - 1 };
}

/** May be outside the file. */
function offsetOf({ x, row }: Point, inPane: Pane): number {
  const visibleRow = Math.max(0, Math.min(scroll.page.value, row));
  return rowStart(scroll.top.value + visibleRow) + columnAt(geometry.value, inPane, x);
}

/** Or the place after the last one. */
function nearestByte(point: Point, inPane: Pane): number {
  return Math.max(0, Math.min(fileSize.value, offsetOf(point, inPane)));
}

/** The byte that the pointer is on, if any. */
export function byteUnder(event: MouseEvent): number | undefined {
  const point = pointOf(event, event.currentTarget as Element);
  const offset = offsetOf(point, paneAt(geometry.value, point.x));
  return point.row >= 0 && point.x >= geometry.value.hexLeft && offset >= 0 && offset < fileSize.value
    ? offset
    : undefined;
}

export function onGridPress(press: PointerEvent): void {
  const canvas = press.currentTarget as Element;
  let point = pointOf(press, canvas);
  if (point.row < 0 || press.button === 1) return;
  pane.value = paneAt(geometry.value, point.x);
  const offset = nearestByte(point, pane.value);
  if (press.button !== 0) {
    // A context menu acts on the selection that it was opened on.
    if (!ranges.value.some((range) => contains(range, offset))) select(cellAt(offset), 'none');
    return;
  }

  if (press.shiftKey) select({ ...selection.value, ...wholeCells(selection.value.anchor, offset) }, 'none');
  else select({ ...cellAt(offset), others: press.altKey || hasCommandKey(press) ? ranges.value : [] }, 'none');

  const extend = () => {
    const ends = wholeCells(selection.value.anchor, nearestByte(point, pane.value));
    if (ends.cursor !== selection.value.cursor) select({ ...selection.value, ...ends }, 'none');
  };
  const timer = setInterval(() => {
    const beyond = point.row < 0 ? point.row : Math.max(0, point.row - scroll.page.value);
    if (beyond === 0) return;
    scroll.by(beyond);
    extend();
  }, AUTO_SCROLL_MS);
  const onMove = (event: PointerEvent) => {
    point = pointOf(event, canvas);
    extend();
  };
  drag(press, onMove, () => clearInterval(timer));
}

/** Edits the typed cell or selects the field under the pointer, or else its group of bytes. */
export function onGridDoubleClick(event: MouseEvent): void {
  const offset = byteUnder(event);
  if (offset === undefined) return;
  if (isInTypedCell(offset)) return void editAtCursor((event.currentTarget as Element).parentElement!);
  const { groupSize } = geometry.value;
  const start = offset - (columnOf(offset) % groupSize);
  select(selectionOf(valueAt(offset)?.node.range ?? { start, end: start + groupSize }), 'none');
}
