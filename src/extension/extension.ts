import * as vscode from 'vscode';
import { WorkerPool } from '../node/worker-pool';
import { registerCommands, runEditorCommand } from './commands/registry';
import { publishContextKeys } from './context-keys';
import { Editors } from './editors';
import { EditorProvider, VIEW_TYPE } from './provider';
import { SavedViews } from './saved-views';
import type { Services } from './services';
import { showStatusBar } from './status-bar';
import { TypeReader } from './type-reader';

let pool: WorkerPool | undefined;

export function activate(context: vscode.ExtensionContext): void {
  pool = new WorkerPool(context.asAbsolutePath('dist/worker.js'));
  const services: Services = {
    extensionUri: context.extensionUri,
    editors: new Editors(),
    pool,
    types: new TypeReader(pool),
    views: new SavedViews(context.globalState),
  };
  const provider = new EditorProvider(services, (command, editor) => runEditorCommand(command, editor, services));
  context.subscriptions.push(
    vscode.window.registerCustomEditorProvider(VIEW_TYPE, provider, { supportsMultipleEditorsPerDocument: true }),
    registerCommands(services),
    publishContextKeys(services.editors),
    showStatusBar(services.editors),
  );
}

/** VS Code waits for this, which gives a running export the time to remove its unfinished file. */
export async function deactivate(): Promise<void> {
  await pool?.dispose();
}
