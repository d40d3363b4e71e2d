import * as vscode from 'vscode';
import { associatedTypes } from './associations';
import { BinaryDocument } from './document';
import { Editor, type CommandRunner } from './editor';
import { reportFailure } from './failure';
import { pageHtml } from './html';
import { restoreTypes } from './restore-types';
import type { Services } from './services';

export const VIEW_TYPE = 'binlens.editor';

export class EditorProvider implements vscode.CustomReadonlyEditorProvider<BinaryDocument> {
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

  resolveCustomEditor(document: BinaryDocument, panel: vscode.WebviewPanel): void {
    const { webview } = panel;
    const dist = vscode.Uri.joinPath(this.services.extensionUri, 'dist');
    const resource = (name: string) => webview.asWebviewUri(vscode.Uri.joinPath(dist, name)).toString();
    this.services.editors.add(new Editor(document, panel, this.run));
    webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [dist] };
    webview.html = pageHtml({
      script: resource('webview.js'),
      stylesheet: resource('webview.css'),
      cspSource: webview.cspSource,
    });
  }
}
