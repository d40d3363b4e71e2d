import * as vscode from 'vscode';
import { Cancelled } from '../../core/errors';

/** The answer of a dialog or a quick pick. A dismissal ends the command that asked. */
export async function answerOf<Answer>(question: Thenable<Answer | undefined>): Promise<Answer> {
  const answer = await question;
  if (answer === undefined) throw new Cancelled();
  return answer;
}

export function separator(label: string): vscode.QuickPickItem {
  return { label, kind: vscode.QuickPickItemKind.Separator };
}

interface Picking<Item extends vscode.QuickPickItem> {
  readonly title: string;
  readonly placeholder: string;
  /** The picker is open, and takes typing, while these are on their way. */
  readonly items: (dismissed: AbortSignal) => Promise<readonly Item[]> | readonly Item[];
  /** The item that stands for text which the list does not hold. */
  readonly written: (text: string) => Item;
  /** The item that Enter takes at first, when that is not the top one. */
  readonly active?: Item;
  readonly prepare?: (picker: vscode.QuickPick<Item>) => void;
}

/** A quick pick that also takes an answer which is not in its list. */
export async function pickOrWrite<Item extends vscode.QuickPickItem>(picking: Picking<Item>): Promise<Item> {
  const picker = vscode.window.createQuickPick<Item>();
  const dismissed = new AbortController();
  let listed: readonly Item[] = [];
  let showsWritten = false;
  let acceptedEarly = false;

  const isItem = (item: Item) => item.kind !== vscode.QuickPickItemKind.Separator;
  const matching = (text: string) =>
    listed.filter((item) => isItem(item) && item.label.toLowerCase().includes(text.toLowerCase()));
  const writtenItem = () => {
    const text = picker.value.trim();
    const isFilter = !text || matching(text).length > 0;
    return isFilter ? undefined : { ...picking.written(text), alwaysShow: true };
  };
  const showItems = (force: boolean) => {
    const written = writtenItem();
    // Setting the items moves the highlight, so it is not done for plain filtering.
    if (force || written || showsWritten) picker.items = written ? [written] : listed;
    showsWritten = written !== undefined;
  };
  // Enter can come before the list has caught up with the typing, and then the highlight is not the answer.
  const answer = (): Item | undefined => {
    const text = picker.value.trim();
    const candidates = matching(text);
    const highlighted = picker.selectedItems.find((item) => listed.includes(item));
    return writtenItem() ?? highlighted ?? candidates.find((item) => item.label === text) ?? candidates[0];
  };

  try {
    return await new Promise<Item>((resolve, reject) => {
      const accept = () => {
        const item = picker.busy ? undefined : answer();
        if (item) resolve(item);
        acceptedEarly = picker.busy && picker.value !== '';
      };
      Object.assign(picker, { title: picking.title, placeholder: picking.placeholder, busy: true });
      picking.prepare?.(picker);
      picker.onDidChangeValue(() => picker.busy || showItems(false));
      picker.onDidAccept(accept);
      picker.onDidHide(() => reject(new Cancelled()));
      const fill = async () => {
        listed = await picking.items(dismissed.signal);
        picker.busy = false;
        showItems(true);
        if (picking.active) picker.activeItems = [picking.active];
        if (acceptedEarly) accept();
      };
      fill().catch(reject);
      picker.show();
    });
  } finally {
    dismissed.abort();
    picker.dispose();
  }
}
