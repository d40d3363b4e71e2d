import type { Signal } from '@preact/signals';
import type { ComponentType } from 'preact';
import { dispatchKey } from './keys';

export interface Tab {
  readonly name: string;
  readonly Panel: ComponentType;
}

export function Tabs({ label, tabs, chosen }: { label: string; tabs: readonly Tab[]; chosen: Signal<string> }) {
  const at = Math.max(
    0,
    tabs.findIndex(({ name }) => name === chosen.value),
  );
  const { name, Panel } = tabs[at];

  function onKeyDown(event: KeyboardEvent) {
    const step = (by: number) => () => {
      const next = (at + by + tabs.length) % tabs.length;
      chosen.value = tabs[next].name;
      ((event.currentTarget as HTMLElement).children[next] as HTMLElement).focus();
    };
    dispatchKey(event, { ArrowLeft: step(-1), ArrowRight: step(1) });
  }

  return (
    <>
      <div class="tabs" role="tablist" aria-label={label} onKeyDown={onKeyDown}>
        {tabs.map((tab, i) => (
          <button
            role="tab"
            aria-selected={i === at}
            tabIndex={i === at ? 0 : -1}
            onClick={() => (chosen.value = tab.name)}
          >
            {tab.name}
          </button>
        ))}
      </div>
      <div class="tab-panel" role="tabpanel" aria-label={name}>
        <Panel />
      </div>
    </>
  );
}
