import { options } from 'preact';

/** Components that wait to render until the canvas is on screen. Undefined while no canvas waits for its frame. */
let held: (() => void)[] | undefined;

/** Frames stop in a window that cannot be seen, and the page must not. */
const LONGEST_HOLD_MS = 50;

/**
 * Gives the next frame to a canvas that has just been painted. Laying out the panels takes longer than painting the
 * grid, so they follow one frame behind and a key shows at once.
 */
export function showCanvasFirst(): void {
  if (held) return;
  const mine = (held = []) as (() => void)[];
  const release = () => {
    if (held !== mine) return;
    held = undefined;
    for (const render of mine) render();
  };
  requestAnimationFrame(() => setTimeout(release, 1));
  setTimeout(release, LONGEST_HOLD_MS);
}

options.debounceRendering = (render) => queueMicrotask(() => (held ? held.push(render) : render()));
