import { join } from 'node:path';
import type * as vscode from 'vscode';
import { associatedTypes } from './associations';
import { BinaryDocument } from './document';
import { Editor, type CommandRunner } from './editor';
import { reportFailure } from './failure';
import { pageHtml, readPageCode, type PageCode } from './html';
import { restoreTypes } from './restore-types';
import type { Services } from './services';

export const VIEW_TYPE = 'binlens.editor';

export class EditorProvider implements vscode.CustomReadonlyEditorProvider<BinaryDocument> {
  private code?: Promise<PageCode>;

  constructor(
    private readonly services: Services,
    private readonly run: CommandRunner,
  ) {}

  /** Never fails for a bad file: the editor says what is wrong, and shows the bytes once there are some. */
  async openCustomDocument(uri: vscode.Uri): Promise<BinaryDocument> {
    const { views, types } = this.services;
    const key = uri.toString();
    const document = new BinaryDocument(uri, views.load(key) ?? associatedTypes(uri), (placed) => {
      views.save(key, placed).catch(reportFailure);
    });
    await document.refresh();
    // The bytes do not wait for the headers.
    restoreTypes(document, types).catch(reportFailure);
    return document;
  }

  async resolveCustomEditor(document: BinaryDocument, panel: vscode.WebviewPanel): Promise<void> {
    const { webview } = panel;
    this.services.editors.add(new Editor(document, panel, this.run));
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [] };
    webview.html = pageHtml(await (this.code ??= readPageCode(join(this.services.extensionUri.fsPath, 'dist'))));
  }
}
