import { drag } from './drag';
import { dispatchKey } from './keys';

const KEY_STEP = 0.05;

interface SashProps {
  label: string;
  /** How much of the parent the second part takes. */
  share: number;
  stacked: boolean;
  onResize: (share: number) => void;
}

/** The edge between two parts of its parent. */
export function Sash({ label, share, stacked, onResize }: SashProps) {
  const resize = (to: number) => onResize(Math.max(0.1, Math.min(0.9, to)));
  const grow = () => resize(share + KEY_STEP);
  const shrink = () => resize(share - KEY_STEP);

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
      aria-valuenow={Math.round(share * 100)}
      onPointerDown={onPointerDown}
      onKeyDown={(event) =>
        dispatchKey(event, { ArrowLeft: grow, ArrowUp: grow, ArrowRight: shrink, ArrowDown: shrink })
      }
    />
  );
}
