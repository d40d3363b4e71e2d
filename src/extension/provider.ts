import type * as vscode from 'vscode';
import { associatedTypes } from './associations';
import { BinaryDocument } from './document';
import { Editor, type CommandRunner } from './editor';
import { reportFailure } from './failure';
import { loadPage } from './html';
import { selfDescribedTypes } from './known-formats';
import { layOutAgain, restoreTypes } from './restore-types';
import type { PlacedChoice } from './saved-views';
import type { Services } from './services';

export const VIEW_TYPE = 'binlens.editor';

/** One page of the webview's cache. */
const OPENING_BYTES = 16 * 1024;

function initialTypes(uri: vscode.Uri): PlacedChoice[] {
  const associated = associatedTypes(uri);
  return associated.length > 0 ? associated : selfDescribedTypes(uri);
}

export class EditorProvider implements vscode.CustomReadonlyEditorProvider<BinaryDocument> {
  constructor(
    private readonly services: Services,
    private readonly run: CommandRunner,
  ) {}

  /** Never fails for a bad file: the editor says what is wrong, and shows the bytes once there are some. */
  async openCustomDocument(uri: vscode.Uri): Promise<BinaryDocument> {
    const { views, headers } = this.services;
    const key = uri.toString();
    const document = new BinaryDocument(uri, views.load(key) ?? initialTypes(uri), (placed) => {
      views.save(key, placed).catch(reportFailure);
    });
    await document.refresh();
    // The bytes do not wait for the headers.
    restoreTypes(document, this.services).catch(reportFailure);
    const use = headers.follow({
      choices: () => document.types.choices,
      update: () => layOutAgain(document, this.services),
    });
    document.onDidChange(() => {
      if (document.types.choices.some(({ format }) => format)) void layOutAgain(document, this.services);
    });
    document.onDidChangeTypes(() => headers.choicesChanged());
    document.onDidDispose(() => void use.dispose());
    return document;
  }

  async resolveCustomEditor(document: BinaryDocument, panel: vscode.WebviewPanel): Promise<void> {
    const editor = new Editor(document, panel, this.services, this.run);
    this.services.editors.add(editor);
    const { state } = document;
    const range = { start: 0, end: Math.min(state.size, OPENING_BYTES) };
    // The page asks again for what cannot be read now, and shows the reason.
    const bytes = await document.read(state.revision, range).catch(() => new Uint8Array());
    const messages = [
      { kind: 'settings', settings: editor.settings },
      { kind: 'document', document: state },
    ] as const;
    await loadPage(panel.webview, this.services.extensionUri, 'webview', { messages, revision: state.revision, bytes });
  }
}
