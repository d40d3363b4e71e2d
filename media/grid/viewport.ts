import { computed, signal } from '@preact/signals';
import type { Range } from '../../src/core/bytes/range';
import { bytesNow, fileSize, offsetDigits, settings } from '../document';
import { kept } from '../kept';
import { RowScroll } from '../parts/row-scroll';
import type { Size } from '../parts/size';
import { font } from '../theme';
import { geometryOf } from './geometry';

export const viewportSize = signal<Size>({ width: 0, height: 0 });

export const geometry = computed(() => {
  const digits = Math.max(8, offsetDigits(Math.max(0, fileSize.value - 1)).length);
  return geometryOf(settings.value, font.value, digits, viewportSize.value.width);
});

export const bytesPerRow = computed(() => geometry.value.bytesPerRow);

export function rowOf(offset: number): number {
  return Math.floor(offset / bytesPerRow.value);
}

/** An offset and not a row, so that the place holds when the rows get another length. */
const topOffset = kept('top', 0);

export const scroll = new RowScroll({
  wanted: () => rowOf(topOffset.value),
  setWanted: (row) => (topOffset.value = row * bytesPerRow.peek()),
  count: () => Math.ceil(fileSize.value / bytesPerRow.value),
  rowHeight: () => font.value.rowHeight,
  height: () => viewportSize.value.height - font.value.rowHeight,
});

export const visibleRange = computed((): Range => ({
  start: scroll.top.value * bytesPerRow.value,
  end: Math.min(fileSize.value, scroll.end.value * bytesPerRow.value),
}));

/** Undefined while they load. */
export const visibleBytes = computed(() => bytesNow(visibleRange.value));

export function offsetLabel(offset: number): string {
  return offsetDigits(offset).padStart(geometry.value.offsetDigits, settings.value.offsetRadix === 'hex' ? '0' : ' ');
}
