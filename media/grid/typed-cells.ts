import { batch, computed, signal } from '@preact/signals';
import { contains, type Range } from '../../src/core/bytes/range';
import { selectionOf, type Selection } from '../../src/core/bytes/selection';
import { scalarText, viewOf } from '../../src/core/types/codec';
import type { ByteOrder, ScalarType } from '../../src/core/types/type';
import { HEX } from '../../src/core/text/byte-text';
import { trees } from '../applied';
import { candidates, subject, subjectAt, type ArrayAddress, type Subject } from '../data/subject';
import { onAction } from '../host';
import { kept } from '../kept';
import { cursor, pane } from '../selection';

/** The array whose numbers the grid shows in place of hex. */
export interface TypedCells {
  readonly type: ScalarType;
  readonly order: ByteOrder;
  readonly range: Range;
}

/** Chosen when the cells are turned on and not by the cursor, since another array may need other rows. */
const shown = kept<ArrayAddress | null>('typedCells', null);

/** Why the cells could not be turned on. */
export const typedCellsProblem = signal<string | undefined>(undefined);
cursor.subscribe(() => (typedCellsProblem.value = undefined));
trees.subscribe(() => (typedCellsProblem.value = undefined));

function cellsOf(array: Subject | undefined): TypedCells | undefined {
  if (array?.type.kind !== 'scalar') return undefined;
  const { type, placement, count } = array;
  const { start, order } = placement;
  return { type, order: type.order ?? order, range: { start, end: start + count * type.size } };
}

export const typedCells = computed(() => (shown.value ? cellsOf(subjectAt(shown.value) ?? subject.value) : undefined));

export function toggleTypedCells(): void {
  const arrays = [subject.value, ...candidates.value].filter(cellsOf);
  const array = arrays.find((each) => each && contains(each.node.range, cursor.value)) ?? arrays.at(0);
  batch(() => {
    typedCellsProblem.value =
      array || typedCells.value
        ? undefined
        : 'Typed cells need an array of numbers. Put the cursor in one, or use "View as Typed Array".';
    shown.value = typedCells.value || !array ? null : array.address;
  });
}

onAction('toggleTypedCells', toggleTypedCells);

function elementAround(cells: TypedCells | undefined, offset: number): Range | undefined {
  if (!cells || !contains(cells.range, offset)) return undefined;
  const start = offset - ((offset - cells.range.start) % cells.type.size);
  return { start, end: start + cells.type.size };
}

/** The bytes that the cursor takes as one at `offset`: a number, or else that byte. The text pane has only bytes. */
export function cellAround(offset: number): Range {
  return (
    elementAround(pane.value === 'hex' ? typedCells.value : undefined, offset) ?? { start: offset, end: offset + 1 }
  );
}

export function isInTypedCell(offset: number): boolean {
  return pane.value === 'hex' && elementAround(typedCells.value, offset) !== undefined;
}

export function cellAt(offset: number): Selection {
  return selectionOf(cellAround(offset));
}

/** The anchor and the cursor that select whole cells from the one at `from` to the one at `to`. */
export function wholeCells(from: number, to: number): { anchor: number; cursor: number } {
  const [first, last] = [cellAround(from), cellAround(to)];
  return last.start > first.start
    ? { anchor: first.start, cursor: last.end - 1 }
    : { anchor: first.end - 1, cursor: last.start };
}

export interface CellText extends Range {
  readonly text: string;
  readonly isNumber: boolean;
}

/** Numbers for `bytes`, which start at `start` and cut no element, and hex for those outside the array. */
export function cellTexts(cells: TypedCells, bytes: Uint8Array, start: number): CellText[] {
  const texts: CellText[] = [];
  const view = viewOf(bytes);
  for (let at = 0; at < bytes.length;) {
    const isNumber = contains(cells.range, start + at);
    const size = isNumber ? cells.type.size : 1;
    const text = isNumber ? scalarText(view, at, cells.type.scalar, cells.order) : HEX[bytes[at]];
    texts.push({ start: start + at, end: start + at + size, text, isNumber });
    at += size;
  }
  return texts;
}
