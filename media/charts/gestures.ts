import { drag } from '../parts/drag';

/** A press that moves less is a click. */
const CLICK_PX = 4;
const DOUBLING_WHEEL_PX = 150;

export interface Point {
  readonly x: number;
  readonly y: number;
}

/** In the pixels of the element that handles the event. */
export function pointOf(event: MouseEvent): Point {
  const { left, top } = (event.currentTarget as HTMLElement).getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

/** By how much a turn of the wheel magnifies. */
export function zoomOf({ deltaY }: WheelEvent): number {
  return 2 ** Math.max(-2, Math.min(2, -deltaY / DOUBLING_WHEEL_PX));
}

export function clickOrDrag(
  press: PointerEvent,
  on: { click: (at: Point) => void; move: (from: Point, to: Point) => void; drop?: (from: Point, to: Point) => void },
): void {
  if (press.button !== 0) return;
  const from = pointOf(press);
  let to: Point | undefined;
  drag(
    press,
    (event) => {
      const at = pointOf(event);
      if (to || Math.hypot(at.x - from.x, at.y - from.y) >= CLICK_PX) on.move(from, (to = at));
    },
    () => (to ? on.drop?.(from, to) : on.click(from)),
  );
}

export function clamp(value: number, least: number, most: number): number {
  return Math.max(least, Math.min(most, value));
}
