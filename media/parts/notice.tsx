import type { ComponentChildren } from 'preact';
import { Icon } from './icon';

export function Notice({ level, children }: { level: 'info' | 'warning' | 'error'; children: ComponentChildren }) {
  return (
    <div class={`notice ${level}`} role={level === 'error' ? 'alert' : 'status'}>
      <Icon name={level} />
      <span>{children}</span>
    </div>
  );
}
