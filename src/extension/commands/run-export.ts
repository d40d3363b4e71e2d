import { realpath } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { ExportOptions, ExportResult } from '../../core/jobs/export-options';
import { describeRemainder } from '../../core/jobs/export-report';
import { formatSize, plural } from '../../core/wording';
import type { BinaryDocument } from '../document';
import { reportFailure } from '../failure';
import { inertText } from '../inert-text';
import { withJobProgress } from '../job-progress';
import type { Services } from '../services';
import { exportName } from './export-parts';
import { openInBinlens } from './open';
import { answerOf } from './pick';

export interface ExportPlan {
  readonly title: string;
  /** Names what is exported, for the target's default name. */
  readonly part: string;
  readonly what: ExportOptions['what'];
  /** How many elements the ranges of `what` hold, when they are whole ones. */
  readonly elements?: number;
}

/** Asks for the target, writes it in a worker, and reports what was written. */
export async function runExport(plan: ExportPlan, document: BinaryDocument, services: Services): Promise<void> {
  const defaultUri = vscode.Uri.joinPath(
    defaultFolder(document.uri, services),
    exportName(document.state.name, plan.part),
  );
  const target = await answerOf(vscode.window.showSaveDialog({ title: plan.title, saveLabel: 'Export', defaultUri }));
  if (target.scheme !== 'file') {
    const where = vscode.env.remoteName ? 'a disk of the remote machine' : 'a disk';
    throw new InputError(
      `Cannot export to ${target.toString(true)}: choose a folder on ${where}. Nothing was written.`,
    );
  }
  if (await isSameFile(target, document.uri)) await confirmReplacingSource(document.state.name);
  await document.refresh();
  const request = { source: document.description, target: target.fsPath, what: plan.what };
  const result = await withJobProgress(`Exporting ${basename(target.fsPath)}`, (options) =>
    services.pool.run('export', request, options),
  );
  announce({ ...result, elements: result.elements ?? plan.elements }, target).catch(reportFailure);
}

async function isSameFile(target: vscode.Uri, source: vscode.Uri): Promise<boolean> {
  if (source.scheme !== 'file') return false;
  const [a, b] = await Promise.all([target, source].map(({ fsPath }) => realpath(fsPath).catch(() => fsPath)));
  return a === b;
}

/** The save dialog's own question is answered out of habit, and does not say that this is the file being read. */
async function confirmReplacingSource(name: string): Promise<void> {
  const detail = 'It is the file that you are exporting from. All that is not exported will be lost.';
  await answerOf(vscode.window.showWarningMessage(inertText(`Replace ${name}?`), { modal: true, detail }, 'Replace'));
}

/** Beside the source, unless that is not on disk or is a sample, whose folder goes with the next update. */
function defaultFolder(source: vscode.Uri, { extensionUri }: Services): vscode.Uri {
  const isSample = source.path.startsWith(`${extensionUri.path}/`);
  if (source.scheme === 'file' && !isSample) return vscode.Uri.joinPath(source, '..');
  return vscode.workspace.workspaceFolders?.find(({ uri }) => uri.scheme === 'file')?.uri ?? vscode.Uri.file(homedir());
}

async function announce(result: ExportResult, target: vscode.Uri): Promise<void> {
  const size = plural(result.bytes, 'byte') + (result.bytes < 2 ** 20 ? '' : `, ${formatSize(result.bytes)}`);
  const amount = result.elements === undefined ? size : `${plural(result.elements, 'element')} (${size})`;
  const remainder = describeRemainder(result);
  const message = `Exported ${amount} to ${basename(target.fsPath)}${remainder ? `; ${remainder}` : ''}.`;
  if (await vscode.window.showInformationMessage(inertText(message), 'Open')) await openInBinlens(target);
}
