import { isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { Location } from '../../core/types/type';
import type { RowContext } from '../../protocol';

/** Shows the place in the group that already has its file, else beside the view that led there. */
export async function openDeclaration({ file, line, column }: Location): Promise<void> {
  if (!isAbsolute(file)) throw new InputError(`This is declared in ${file}, which is built into Binlens.`);
  const uri = vscode.Uri.file(file);
  const at = new vscode.Position(line - 1, column - 1);
  const holder = vscode.window.tabGroups.all.find(({ tabs }) =>
    tabs.some(({ input }) => input instanceof vscode.TabInputText && input.uri.toString() === uri.toString()),
  );
  const viewColumn = holder?.viewColumn ?? vscode.ViewColumn.Beside;
  await vscode.window.showTextDocument(uri, { viewColumn, selection: new vscode.Range(at, at) });
}

export async function goToDeclaration(row: unknown): Promise<void> {
  const location = (row as RowContext | undefined)?.binlensDeclaration;
  if (location) await openDeclaration(location);
}
