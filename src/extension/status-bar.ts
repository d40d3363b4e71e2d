import * as vscode from 'vscode';
import type { Editors } from './editors';
import { statusText } from './status-text';

/** Shows the active editor's offset and the length of its selection. */
export function showStatusBar(editors: Editors): vscode.Disposable {
  const item = vscode.window.createStatusBarItem('binlens.position', vscode.StatusBarAlignment.Right, 100);
  item.name = 'Binlens Offset';
  item.command = 'binlens.goToOffset';
  item.tooltip = 'Go to Offset';
  const listener = editors.onDidChange(() => {
    const editor = editors.active;
    if (!editor?.document.state.size) return item.hide();
    item.text = statusText(editor.focus.selection, editor.document.state.size, editor.settings);
    item.show();
  });
  return vscode.Disposable.from(item, listener);
}
