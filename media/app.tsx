import { signal } from '@preact/signals';
import { trees } from './applied';
import { documentState, readFailure } from './document';
import { Grid } from './grid/grid';
import { onMessage, runCommand } from './host';
import { Inspector } from './inspector/inspector';
import { kept } from './kept';
import { Icon, IconButton } from './parts/icon';
import { Notice } from './parts/notice';
import { Sash } from './parts/sash';
import { Tabs, type Tab } from './parts/tabs';
import { Structure } from './structure/structure';
import { TypeBar } from './type-bar/type-bar';

const INSPECTOR: Tab = { name: 'Inspector', Panel: Inspector };
const TYPE_TABS: readonly Tab[] = [INSPECTOR, { name: 'Structure', Panel: Structure }];

const sideTab = kept('sideTab', 'Structure');
const sideShown = kept('sideShown', true);
const sideShare = kept('sideShare', 0.4);

/** In a narrow editor the panels go under the grid. */
const narrowQuery = matchMedia('(max-width: 720px)');
const narrow = signal(narrowQuery.matches);
narrowQuery.addEventListener('change', ({ matches }) => (narrow.value = matches));

onMessage('types', ({ active }) => {
  if (active !== undefined) sideTab.value = 'Structure';
});

export function App() {
  const state = documentState.value;
  if (!state) return null;
  if (state.problem !== undefined) {
    return (
      <main class="placeholder">
        <Notice level="error">{state.problem}</Notice>
        <button onClick={() => runCommand('reload')}>Try Again</button>
      </main>
    );
  }
  if (state.size === 0) {
    return (
      <main class="placeholder">
        <Notice level="info">{state.name} is empty. Its bytes will show here as soon as a program writes them.</Notice>
      </main>
    );
  }
  return (
    <main class="editor">
      <TypeBar>
        {state.readOnly && <Icon name="lock" label="This file is read-only" />}
        <IconButton
          icon="sidebar"
          label="Show Inspector and Structure"
          pressed={sideShown.value}
          onClick={() => (sideShown.value = !sideShown.value)}
        />
      </TypeBar>
      {readFailure.value && (
        <Notice level="error">
          {readFailure}{' '}
          <button class="link" onClick={() => runCommand('reload')}>
            Reload
          </button>
        </Notice>
      )}
      <div class={narrow.value ? 'split stacked' : 'split'}>
        <Grid />
        {sideShown.value && <SidePanel />}
      </div>
    </main>
  );
}

function SidePanel() {
  return (
    <>
      <Sash label="Size of the side panel" share={sideShare} stacked={narrow.value} />
      <div class="panel" style={{ flexBasis: `${sideShare.value * 100}%` }}>
        <Tabs label="Side panel" tabs={trees.value.length > 0 ? TYPE_TABS : [INSPECTOR]} chosen={sideTab} />
      </div>
    </>
  );
}
