import { batch, computed, signal } from '@preact/signals';
import { mapSelection } from '../src/core/bytes/change';
import type { Range } from '../src/core/bytes/range';
import { clampSelection, cursorAt, selectedRanges, selectionOf, type Selection } from '../src/core/bytes/selection';
import type { Pane } from '../src/protocol';
import { fileSize, onChange } from './document';
import { kept } from './kept';

/** Not cut to the file, so that the place is still there after a program truncates the file and writes it again. */
const wanted = kept('selection', cursorAt(0));

onChange((change) => (wanted.value = mapSelection(change, wanted.value)));

/** A cursor alone may also stand after the last byte, where typing appends. */
export const selection = computed(() => {
  const { anchor, cursor } = wanted.value;
  const clamped = clampSelection(wanted.value, fileSize.value);
  return anchor === fileSize.value && cursor === anchor ? { ...clamped, anchor, cursor } : clamped;
});
export const cursor = computed(() => selection.value.cursor);
export const ranges = computed(() => selectedRanges(selection.value, fileSize.value));
export const pane = kept<Pane>('pane', 'hex');

/** Bytes that a panel points at without selecting them. */
export const highlight = signal<Range | undefined>(undefined);

/** A wish that the grid scroll to an offset: just enough for a step, to the middle for a jump. */
export const reveal = signal<{ offset: number; jump: boolean } | undefined>(undefined);

export function select(next: Selection, scroll: 'none' | 'step' | 'jump'): void {
  batch(() => {
    wanted.value = next;
    if (scroll !== 'none') reveal.value = { offset: next.cursor, jump: scroll === 'jump' };
  });
}

export function selectRange(range: Range): void {
  select(selectionOf(range), 'jump');
}
