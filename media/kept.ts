import { signal, type Signal } from '@preact/signals';
import { vscode } from './host';

/** VS Code keeps this across restarts. A state of another version only costs the scroll position, so it is dropped. */
const VERSION = 1;

interface ViewState {
  readonly version: number;
  readonly values: Record<string, unknown>;
}

const stored = vscode.getState() as ViewState | undefined;
const values = stored?.version === VERSION ? stored.values : {};
let storing = false;

/** A signal whose value, which must be plain JSON, survives the webview being hidden and destroyed. */
export function kept<Value>(key: string, initial: Value): Signal<Value> {
  const state = signal(key in values ? (values[key] as Value) : initial);
  state.subscribe((value) => {
    values[key] = value;
    if (storing) return;
    storing = true;
    queueMicrotask(() => {
      storing = false;
      vscode.setState({ version: VERSION, values } satisfies ViewState);
    });
  });
  return state;
}
