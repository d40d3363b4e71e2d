import * as vscode from 'vscode';
import { Cancelled, messageOf } from '../../core/errors';
import { inertText } from '../inert-text';
import { answerOf, separator } from './pick';

/** One option of a form. `change` asks for its next value, or toggles it. */
export interface Row<State> {
  readonly label: string;
  readonly value: string;
  readonly change: () => Partial<State> | Promise<Partial<State>>;
}

export interface Preview {
  /** Shown beside the first action. */
  readonly summary: string;
  readonly lines: readonly string[];
}

interface Form<State, Action extends string> {
  readonly title: string;
  /** Labels with their icons. Enter takes the first at once. */
  readonly actions: Readonly<Record<Action, string>>;
  readonly rows: (state: State) => readonly (Row<State> | false | undefined)[];
  readonly preview?: (state: State, stale: AbortSignal) => Promise<Preview>;
}

type Item<State, Action> = vscode.QuickPickItem & { readonly row?: Row<State>; readonly action?: Action };

/** Shows all the options in one quick pick, again after each change, until an action is taken. */
export async function fillIn<State, Action extends string>(
  form: Form<State, Action>,
  initial: State,
): Promise<{ action: Action; state: State }> {
  let state = initial;
  for (;;) {
    const { action, row } = await showOnce(form, state);
    if (action) return { action, state };
    try {
      state = { ...state, ...(await row?.change()) };
    } catch (error) {
      // Escape in an option's own question leads back to the form.
      if (!(error instanceof Cancelled)) throw error;
    }
  }
}

async function showOnce<State, Action extends string>(form: Form<State, Action>, state: State) {
  const picker = vscode.window.createQuickPick<Item<State, Action>>();
  const stale = new AbortController();
  const [first, ...others] = Object.entries<string>(form.actions).map(([label, icon]): Item<State, Action> => ({
    label,
    action: label as Action,
    iconPath: new vscode.ThemeIcon(icon),
  }));
  const rows = form
    .rows(state)
    .flatMap((row) => (row ? { row, label: row.label, description: inertText(row.value) } : []));
  const items = [first, ...others, separator('options'), ...rows];
  const complete = (summary: Partial<vscode.QuickPickItem>, lines: readonly string[]) => {
    if (stale.signal.aborted) return;
    const active = picker.activeItems;
    Object.assign(first, summary);
    const shown = lines.map((line) => ({ label: inertText(line) }));
    Object.assign(picker, { busy: false, items: [...items, separator('preview'), ...shown] });
    if (active.length > 0) picker.activeItems = active;
  };
  try {
    return await new Promise<Item<State, Action>>((resolve, reject) => {
      const placeholder = 'Pick an option to change it';
      Object.assign(picker, { title: inertText(form.title), placeholder, items, busy: form.preview !== undefined });
      picker.onDidAccept(() => {
        const item = picker.selectedItems.at(0);
        if (item?.action ?? item?.row) resolve(item);
      });
      picker.onDidHide(() => reject(new Cancelled()));
      picker.show();
      form.preview?.(state, stale.signal).then(
        ({ summary, lines }) => complete({ description: summary }, lines),
        (error: unknown) =>
          complete({ detail: inertText(messageOf(error)), iconPath: new vscode.ThemeIcon('warning') }, []),
      );
    });
  } finally {
    stale.abort();
    picker.dispose();
  }
}

/** A row that offers `values`, and `none` for leaving the option out. */
export function choiceRow<State, Key extends keyof State>(
  state: State,
  key: Key,
  label: string,
  values: readonly (NonNullable<State[Key]> & string)[],
  { none, titles = {} }: { none?: string; titles?: Readonly<Partial<Record<string, string>>> } = {},
): Row<State> {
  const items = [
    ...(none === undefined ? [] : [{ label: none, value: undefined }]),
    ...values.map((value) => ({ label: titles[value] ?? value, value })),
  ];
  return {
    label,
    value: (items.find(({ value }) => value === state[key]) ?? items[0]).label,
    async change() {
      const { value } = await answerOf(vscode.window.showQuickPick(items, { title: label }));
      return { [key]: value } as Partial<State>;
    },
  };
}

export function toggleRow<State>(state: State, key: keyof State, label: string, [off, on] = ['no', 'yes']): Row<State> {
  return { label, value: state[key] ? on : off, change: () => ({ [key]: !state[key] || undefined }) as Partial<State> };
}
