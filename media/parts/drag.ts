/** Follows the pointer from a press to its release, also outside the element and the webview. */
export function drag(press: PointerEvent, onMove: (event: PointerEvent) => void, onEnd?: () => void): void {
  const element = press.currentTarget as HTMLElement;
  const done = new AbortController();
  element.setPointerCapture(press.pointerId);
  element.addEventListener('pointermove', onMove, { signal: done.signal });
  const end = () => {
    done.abort();
    onEnd?.();
  };
  for (const type of ['pointerup', 'pointercancel']) window.addEventListener(type, end, { signal: done.signal });
}
