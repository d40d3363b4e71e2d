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

export function StaleNotice({ reason }: { reason: string }) {
  return (
    <Notice level="warning">
      <strong>Stale:</strong> this is the last layout that the header gave. {reason}
    </Notice>
  );
}
