import * as vscode from 'vscode';
import type { Editor } from './editor';

/** The open editors, and which of them has the user's attention. */
export class Editors {
  private readonly open = new Set<Editor>();
  private readonly changed = new vscode.EventEmitter<void>();
  /** Another editor has become active, or something about the active one has changed. */
  readonly onDidChange = this.changed.event;

  get active(): Editor | undefined {
    return [...this.open].find((editor) => editor.panel.active);
  }

  showing(uri: vscode.Uri): Editor | undefined {
    return [...this.open].find((editor) => editor.document.uri.toString() === uri.toString());
  }

  add(editor: Editor): void {
    this.open.add(editor);
    editor.onDidChange(() => this.changed.fire());
    editor.panel.onDidDispose(() => {
      this.open.delete(editor);
      this.changed.fire();
    });
    this.changed.fire();
  }
}
