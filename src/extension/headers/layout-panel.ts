import { basename } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { AbiName } from '../../core/types/abi';
import { plural } from '../../core/wording';
import { seal, unseal, type Envelope, type ToHost, type ToView, type TypeChoice } from '../../protocol';
import { answerOf } from '../commands/pick';
import { reportFailure } from '../failure';
import { loadPage } from '../html';
import { inertText } from '../inert-text';
import { OpenQuestions } from '../questions';
import type { Services } from '../services';
import { openDeclaration } from './declaration';
import { defaultAbi } from './header-request';

/** The one panel, which turns to each struct that is asked for. */
let shown: LayoutPanel | undefined;

/** Shows the layout of the struct under the cursor, or of one that the user picks. */
export async function showStructLayout(services: Services): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (!editor) throw new InputError('Open a C or C++ file first, and put the cursor in a struct.');
  const { document, selection } = editor;
  const abi = defaultAbi(document.uri);
  const { spelling } = await services.types.atCursor(document, selection.active, abi);
  const choice = {
    spelling: spelling ?? (await pickRecord(document.uri, abi, services)),
    header: document.uri.toString(),
    abi,
  };
  if (shown) return shown.turnTo(choice);
  shown = new LayoutPanel(choice, services);
  await loadPage(shown.panel.webview, services.extensionUri, 'layout');
}

async function pickRecord(header: vscode.Uri, abi: AbiName, services: Services): Promise<string> {
  const { types, files } = await services.types.list({ header: header.toString(), abi });
  const items = types
    .filter((type) => 'refusal' in type || ['struct', 'class', 'union', 'stream'].includes(type.kind))
    .sort((a, b) => Number(b.location?.file === files[0]) - Number(a.location?.file === files[0]))
    .map((type) => ({
      spelling: type.name,
      label: inertText(type.name),
      description: inertText(
        `${'refusal' in type ? 'cannot be laid out' : 'size' in type ? plural(type.size, 'byte') : 'stream'} · ${basename(type.location?.file ?? '')}`,
      ),
    }));
  if (items.length === 0) throw new InputError(`${basename(header.fsPath)} defines no struct, class or union.`);
  return (await answerOf(vscode.window.showQuickPick(items, { title: 'Show Struct Layout' }))).spelling;
}

class LayoutPanel {
  readonly panel = vscode.window.createWebviewPanel('binlens.layout', '', {
    viewColumn: vscode.ViewColumn.Beside,
    preserveFocus: true,
  });
  private readonly questions: OpenQuestions;

  constructor(
    private choice: TypeChoice,
    private readonly services: Services,
  ) {
    const { panel } = this;
    this.questions = new OpenQuestions(services, (message) => this.post(message));
    const listeners = vscode.Disposable.from(
      panel.webview.onDidReceiveMessage((envelope: Envelope) => this.receive(envelope).catch(reportFailure)),
      panel.onDidChangeViewState(() => panel.visible || this.questions.cancelAll()),
      services.headers.follow({ choices: () => [this.choice], update: () => this.announce() }),
    );
    panel.onDidDispose(() => {
      shown = undefined;
      this.questions.cancelAll();
      listeners.dispose();
    });
    this.announce();
  }

  turnTo(choice: TypeChoice): void {
    this.choice = choice;
    this.services.headers.choicesChanged();
    this.panel.reveal(undefined, true);
    this.announce();
  }

  private async receive(envelope: Envelope): Promise<void> {
    const message = unseal<ToHost>(envelope);
    switch (message.kind) {
      case 'ready':
        this.questions.cancelAll();
        return this.announce();
      case 'ask':
        return this.questions.ask(message);
      case 'cancel':
        return this.questions.cancel(message.id);
      case 'openDeclaration':
        return openDeclaration(message.location);
      case 'copyText':
        return vscode.env.clipboard.writeText(message.text);
      default:
        // The rest are about a binary file, which this page does not have.
        return;
    }
  }

  private announce(): void {
    this.panel.title = `Layout of ${this.choice.spelling}`;
    this.post({ kind: 'layoutOf', choice: this.choice });
  }

  private post(message: ToView): void {
    void this.panel.webview.postMessage(seal(message));
  }
}
