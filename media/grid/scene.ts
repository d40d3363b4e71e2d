import { computed, signal } from '@preact/signals';
import { intersect, type Range } from '../../src/core/bytes/range';
import { spansIn, type Span } from '../../src/core/values/spans';
import type { Pane } from '../../src/protocol';
import { trees } from '../applied';
import { settings } from '../document';
import { cursor, highlight, pane, ranges } from '../selection';
import { font, pixelRatio, themeValue } from '../theme';
import type { Geometry } from './geometry';
import { geometry, offsetLabel, viewportSize, visibleBytes, visibleRange } from './viewport';

/** All that one frame of the grid shows. */
export interface Scene {
  readonly geometry: Geometry;
  readonly height: number;
  readonly pixelRatio: number;
  readonly font: string;
  readonly color: (name: string) => string;
  readonly radix: number;
  readonly range: Range;
  /** Undefined while they load. */
  readonly bytes: Uint8Array | undefined;
  /** One for each row. */
  readonly labels: readonly string[];
  readonly spans: readonly Span[];
  readonly selected: readonly Range[];
  readonly highlight: Range | undefined;
  readonly cursor: number;
  readonly pane: Pane;
  readonly focused: boolean;
}

export const gridFocused = signal(false);

const spans = computed(() => trees.value.flatMap(({ root }) => spansIn(root, visibleRange.value)));

export const rowLabels = computed(() => {
  const { start, end } = visibleRange.value;
  const labels: string[] = [];
  for (let offset = start; offset < end; offset += geometry.value.bytesPerRow) labels.push(offsetLabel(offset));
  return labels;
});

export const scene = computed((): Scene => ({
  geometry: geometry.value,
  height: viewportSize.value.height,
  pixelRatio: pixelRatio.value,
  font: font.value.css,
  color: themeValue.value,
  radix: settings.value.offsetRadix === 'hex' ? 16 : 10,
  range: visibleRange.value,
  bytes: visibleBytes.value,
  labels: rowLabels.value,
  spans: spans.value,
  selected: ranges.value.map((range) => intersect(range, visibleRange.value)),
  highlight: highlight.value,
  cursor: cursor.value,
  pane: pane.value,
  focused: gridFocused.value,
}));
