import { effect } from '@preact/signals';
import { render } from 'preact';
import { pathInElement } from '../src/core/values/value-tree';
import { App } from './app';
import { activeTree } from './applied';
import { documentState } from './document';
import { focusGrid } from './grid/grid';
import { onMessage, send } from './host';
import { deliverOpening } from './opening';
import { pane, select, selection } from './selection';
import { current, nodeAt } from './structure/rows';
import './styles/index.css';

onMessage('select', (message) => {
  select(message.selection, 'jump');
  if (message.focus && document.hasFocus()) focusGrid();
});

// VS Code gives the focus to the page, not to an element of it.
window.addEventListener('focus', () => {
  if (document.activeElement === document.body) focusGrid();
});

send({ kind: 'ready' });
deliverOpening();

effect(() => {
  if (!documentState.value) return;
  const field = current.value && pathInElement(nodeAt(current.value));
  send({
    kind: 'focus',
    focus: { selection: selection.value, pane: pane.value, appliedId: activeTree.value?.id, field },
  });
});

render(<App />, document.getElementById('root')!);
