import { isEditable } from '../../src/core/values/value-edit';
import { valueAt } from '../applied';
import { editNode } from '../editing/value-box';
import { cursor, pane } from '../selection';
import { cellLeft, cellWidth } from './geometry';
import { cellAround, isInTypedCell, typedCells } from './typed-cells';
import { columnOf, geometry, rowOf, scroll } from './viewport';

/** Opens a text box on the typed cell at the cursor, or else on the field there. False if there is neither. */
export function editAtCursor(grid: Element, typed?: string): boolean {
  const found = valueAt(cursor.value);
  const cells = isInTypedCell(cursor.value) ? typedCells.value : undefined;
  const range = cellAround(cursor.value);
  const field = found && !found.padding && isEditable(found.node) ? found.node : undefined;
  // In a union or a string, the field is not the number that the cell shows.
  const node = cells ? { name: '', path: field?.path ?? cells.type.name, ...cells, range } : field;
  if (!node) return false;
  scroll.reveal(rowOf(range.start), true);
  const { left, top } = grid.querySelector('canvas')!.getBoundingClientRect();
  const { rowHeight } = geometry.value;
  const place = {
    left: left + cellLeft(geometry.value, pane.value, columnOf(range.start)),
    top: top + (rowOf(range.start) - scroll.top.value + 1) * rowHeight,
    width: (range.end - range.start) * cellWidth(geometry.value, pane.value),
    height: rowHeight,
  };
  editNode(node, place, typed);
  return true;
}
