import { batch, computed, effect, signal, untracked } from '@preact/signals';
import { primaryRange, selectionOf } from '../../src/core/bytes/selection';
import { close, open, Outline, type Address, type Opened } from '../../src/core/values/outline';
import { childAt, childCount, type ValueNode } from '../../src/core/values/value-tree';
import { activate, trees, valueAtCursor } from '../applied';
import { kept } from '../kept';
import { RowScroll } from '../parts/row-scroll';
import type { Size } from '../parts/size';
import { cursor, select, selection } from '../selection';

export const ROW_HEIGHT = 22;

/** What the user opened. */
const opened = kept<Opened>('structureOpened', {});
/** What is open only because the cursor is in it, and closes when the cursor leaves. */
const followed = signal<Address>([]);
const topRow = kept('structureTop', 0);
/** The row that the user picked, with the cursor that this gave: it stands until the cursor moves. */
const picked = signal<{ address: Address; cursor: number } | undefined>(undefined);

export const treeSize = signal<Size>({ width: 0, height: 0 });

export function nodeAt([tree, ...indexes]: Address): ValueNode {
  return indexes.reduce(childAt, trees.value[tree].root);
}

function countAt(address: Address): number {
  return address.length === 0 ? trees.value.length : childCount(nodeAt(address));
}

function exists(address: Address): boolean {
  return address.every((index, depth) => index < countAt(address.slice(0, depth)));
}

export const outline = computed(() => new Outline(open(opened.value, followed.value), countAt));

export const scroll = new RowScroll({
  wanted: () => topRow.value,
  setWanted: (row) => (topRow.value = row),
  count: () => outline.value.rowCount,
  rowHeight: () => ROW_HEIGHT,
  height: () => treeSize.value.height,
});

/** The picked row, or else the innermost value at the cursor. */
export const current = computed((): Address | undefined => {
  const pick = picked.value;
  if (pick?.cursor === cursor.value && exists(pick.address)) return pick.address;
  const found = valueAtCursor.value;
  return found && [trees.value.indexOf(found.tree), ...found.indexes];
});

/** Selects the row's bytes. With `extend`, also those back to the far end of the selection. */
export function pick(address: Address, extend = false): void {
  const { range } = nodeAt(address);
  const before = primaryRange(selection.value);
  const next = extend
    ? selectionOf({ start: Math.min(before.start, range.start), end: Math.max(before.end, range.end) })
    : selectionOf(range);
  batch(() => {
    select(next, 'jump');
    picked.value = { address, cursor: cursor.value };
    activate(trees.value[address[0]].id);
    scroll.reveal(outline.value.rowOf(address), false);
  });
}

export function toggle(address: Address): void {
  const shown = open(opened.value, followed.value);
  batch(() => {
    opened.value = outline.value.isOpen(address) ? close(shown, address) : open(shown, address);
    followed.value = [];
  });
}

/** Shows the field at the cursor whenever the cursor was moved from elsewhere. Returns a function that stops it. */
export function followCursor(): () => void {
  return effect(() => {
    const address = current.value;
    if (!address || address === picked.peek()?.address) return;
    untracked(() => {
      picked.value = undefined;
      followed.value = address.slice(0, -1);
      // The whole element if it fits, and the field in any case.
      scroll.reveal(outline.value.rowOf(address.slice(0, 2)), true);
      scroll.reveal(outline.value.rowOf(address), false);
    });
  });
}

/** Rows that were open for one list of types mean nothing for another. */
const openedFor = kept('structureTypes', '');

effect(() => {
  const key = trees.value.map(({ choice }) => choice.spelling).join('\n');
  if (key === '' || key === openedFor.peek()) return;
  batch(() => {
    openedFor.value = key;
    opened.value = Object.fromEntries(trees.value.map((_, i) => [i, {}]));
    picked.value = undefined;
    topRow.value = 0;
  });
});
