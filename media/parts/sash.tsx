import type { Signal } from '@preact/signals';
import { drag } from './drag';
import { dispatchKey } from './keys';

const KEY_STEP = 0.05;

/** The edge between two parts of its parent. `share` is how much of the parent the second part takes. */
export function Sash({ label, share, stacked }: { label: string; share: Signal<number>; stacked: boolean }) {
  const resize = (to: number) => (share.value = Math.max(0.1, Math.min(0.9, to)));
  const grow = () => resize(share.value + KEY_STEP);
  const shrink = () => resize(share.value - KEY_STEP);

  function onPointerDown(press: PointerEvent) {
    press.preventDefault();
    const { right, bottom, width, height } = (
      press.currentTarget as HTMLElement
    ).parentElement!.getBoundingClientRect();
    drag(press, ({ clientX, clientY }) => resize(stacked ? (bottom - clientY) / height : (right - clientX) / width));
  }

  return (
    <div
      class="sash"
      role="separator"
      tabIndex={0}
      aria-label={label}
      aria-orientation={stacked ? 'horizontal' : 'vertical'}
      aria-valuenow={Math.round(share.value * 100)}
      onPointerDown={onPointerDown}
      onKeyDown={(event) =>
        dispatchKey(event, { ArrowLeft: grow, ArrowUp: grow, ArrowRight: shrink, ArrowDown: shrink })
      }
    />
  );
}
