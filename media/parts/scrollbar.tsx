import { useRef } from 'preact/hooks';
import { drag } from './drag';
import type { RowScroll } from './row-scroll';

const MIN_THUMB_PX = 24;

/** `controls` is the id of the element that scrolls. */
export function Scrollbar({ scroll, controls }: { scroll: RowScroll; controls: string }) {
  const thumb = useRef<HTMLDivElement>(null);
  const lastTop = scroll.lastTop.value;
  const position = lastTop && scroll.top.value / lastTop;
  const height = `max(${MIN_THUMB_PX}px, ${(100 * scroll.page.value) / Math.max(1, scroll.count.value)}%)`;

  function onPointerDown(press: PointerEvent) {
    if (press.button !== 0 || !thumb.current) return;
    press.preventDefault();
    const track = (press.currentTarget as HTMLElement).getBoundingClientRect();
    const knob = thumb.current.getBoundingClientRect();
    const onThumb = press.target === thumb.current;
    const grip = onThumb ? press.clientY - knob.top : knob.height / 2;
    const travel = Math.max(1, track.height - knob.height);
    const follow = ({ clientY }: PointerEvent) => {
      // The pointer cannot always reach the track's last pixel, and the last row must be reachable.
      const moved = clientY - grip - track.top;
      scroll.to((moved > travel - 1 ? 1 : moved / travel) * scroll.lastTop.peek());
    };
    if (!onThumb) follow(press);
    drag(press, follow);
  }

  return (
    <div
      class="scrollbar"
      role="scrollbar"
      aria-label="Position"
      aria-controls={controls}
      aria-valuenow={Math.round(position * 100)}
      onPointerDown={onPointerDown}
      onWheel={scroll.onWheel}
    >
      {lastTop > 0 && (
        <div ref={thumb} class="thumb" style={{ height, top: `calc((100% - ${height}) * ${position.toFixed(6)})` }} />
      )}
    </div>
  );
}
