import { effect, untracked } from '@preact/signals';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { lengthOf } from '../../src/core/bytes/range';
import { GLYPHS, hexText } from '../../src/core/text/byte-text';
import { documentState, snapshot } from '../document';
import { showCanvasFirst } from '../frames';
import { menuContext } from '../parts/context-menu';
import { Scrollbar } from '../parts/scrollbar';
import { useSize } from '../parts/size';
import { cursor, pane, reveal, selection } from '../selection';
import { describeByte, describeField } from './describe';
import { cellLeft, cellWidth } from './geometry';
import { onGridKey } from './keyboard';
import { paint } from './paint';
import { byteUnder, onGridDoubleClick, onGridPress } from './pointer';
import { gridFocused, rowLabels, scene } from './scene';
import { bytesPerRow, geometry, rowOf, scroll, viewportSize, visibleBytes, visibleRange } from './viewport';

const GRID_ID = 'grid';

/** How long the last picture stays while the next bytes load. Most reads are quicker, so nothing flickers. */
const PATIENCE_MS = 80;

export function focusGrid(): void {
  document.getElementById(GRID_ID)?.focus();
}

export function Grid() {
  const canvas = useRef<HTMLCanvasElement>(null);
  const viewport = useSize<HTMLDivElement>(viewportSize);

  useLayoutEffect(() => {
    const stops = [followReveals(viewport.current!), keepPainted(canvas.current!), effect(readAhead)];
    if (document.hasFocus()) focusGrid();
    return () => stops.forEach((stop) => stop());
  }, []);

  return (
    <div class="grid-area">
      <div
        ref={viewport}
        id={GRID_ID}
        class="grid"
        role="grid"
        tabIndex={0}
        aria-label={`Bytes of ${documentState.value?.name}`}
        aria-rowcount={scroll.count.value}
        aria-multiselectable
        data-cursor={selection.value.cursor}
        data-anchor={selection.value.anchor}
        data-pane={pane.value}
        data-geometry={JSON.stringify(geometry.value)}
        data-vscode-context={menuContext({ webviewSection: 'grid' })}
        onKeyDown={onGridKey}
        onWheel={scroll.onWheel}
        onFocus={() => (gridFocused.value = true)}
        onBlur={() => (gridFocused.value = false)}
      >
        <canvas
          ref={canvas}
          aria-hidden
          onPointerDown={onGridPress}
          onDblClick={onGridDoubleClick}
          onMouseMove={(event) => {
            const offset = byteUnder(event);
            event.currentTarget.title = (offset !== undefined && describeField(offset)) || '';
          }}
        />
        <RowsAsText />
      </div>
      <Scrollbar scroll={scroll} controls={GRID_ID} />
      <Announcement />
    </div>
  );
}

/** What the canvas shows, for those who cannot see it. */
function RowsAsText() {
  const bytes = visibleBytes.value;
  const width = bytesPerRow.value;
  return (
    <div class="visually-hidden" role="rowgroup" aria-busy={!bytes}>
      {rowLabels.value.map((label, row) => {
        const part = bytes?.subarray(row * width, (row + 1) * width);
        return (
          <div role="row" aria-rowindex={scroll.top.value + row + 1}>
            <span role="rowheader">{label.trim()}</span>
            <span role="gridcell">{part && hexText(part)}</span>
            <span role="gridcell">{part && Array.from(part, (byte) => GLYPHS[byte]).join('')}</span>
          </div>
        );
      })}
    </div>
  );
}

function Announcement() {
  return (
    <div class="visually-hidden" aria-live="polite" aria-atomic>
      {gridFocused.value && describeByte(cursor.value)}
    </div>
  );
}

function keepPainted(canvas: HTMLCanvasElement): () => void {
  let patience: number | undefined;
  const draw = () => {
    clearTimeout(patience);
    patience = undefined;
    paint(canvas, scene.peek());
    showCanvasFirst();
    if (scene.peek().bytes) requestAnimationFrame(markPainted);
  };
  const stop = effect(() => {
    if (scene.value.bytes) draw();
    else patience ??= setTimeout(draw, PATIENCE_MS);
  });
  return () => {
    stop();
    clearTimeout(patience);
  };
}

/** For the benchmark, and for whoever profiles the page. */
function markPainted(): void {
  performance.clearMarks('binlens:painted');
  performance.mark('binlens:painted');
}

function followReveals(viewport: HTMLElement): () => void {
  return reveal.subscribe((wish) => {
    if (!wish) return;
    untracked(() => {
      scroll.reveal(rowOf(wish.offset), wish.jump);
      if (geometry.value.width <= viewportSize.value.width) return;
      const left = cellLeft(geometry.value, pane.value, wish.offset % bytesPerRow.value);
      const right = left + 2 * cellWidth(geometry.value, pane.value);
      const leftmost = left === geometry.value.hexLeft ? 0 : left;
      viewport.scrollLeft = Math.min(leftmost, Math.max(viewport.scrollLeft, right - viewportSize.value.width));
    });
  });
}

/** Asks for the screens before and after this one, so that paging never waits. */
function readAhead(): void {
  if (!visibleBytes.value) return;
  const { start, end } = visibleRange.value;
  const margin = 4 * lengthOf(visibleRange.value);
  snapshot.value.prefetch({ start: start - margin, end: end + margin });
}
