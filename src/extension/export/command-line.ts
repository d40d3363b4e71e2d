import { access } from 'node:fs/promises';
import { basename, delimiter, join } from 'node:path';
import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { exportArguments } from '../../core/invocation/export-description';
import { shellLine, shellOf } from '../../core/invocation/shell-quoting';
import { locate, withProjectFlags } from '../described-types';
import { inertText } from '../inert-text';
import type { Services } from '../services';
import type { SettledExport } from './run-export';

/** Copies the line that makes the same export in the user's shell, from any folder. */
export async function copyCommandLine({ draft, output }: SettledExport, services: Services): Promise<void> {
  const refuse = (reason: string) => new InputError(`No command line gives this export: ${reason}.`);
  const uri = locate(draft.options.file);
  if (uri.scheme !== 'file') throw refuse('the file is not on disk');
  if (services.editors.showing(uri)?.document.dirty) {
    throw refuse(`${basename(uri.fsPath)} has unsaved edits, which it would not see. Save it first`);
  }
  if (draft.unspelled) throw refuse(draft.unspelled);
  const description = await withProjectFlags({ ...draft.options, output }, uri, services);
  const { type: spelling, header, abi, pack } = description;
  if (spelling && header && abi) {
    const { files } = await services.types.state({ spelling, header: locate(header).toString(), abi, pack });
    const unsaved = vscode.workspace.textDocuments.find((text) => text.isDirty && files.includes(text.uri.fsPath));
    if (unsaved) throw refuse(`${basename(unsaved.fileName)} has unsaved changes. Save it first`);
  }
  const words = [...(await program(services)), ...exportArguments(description)];
  await vscode.env.clipboard.writeText(shellLine(words, shellOf(vscode.env.shell)));
  void vscode.window.showInformationMessage(inertText(`Copied the command line that writes ${basename(output)}.`));
}

/** `binlens` where it is installed, else the copy that comes with the extension. */
async function program({ extensionUri }: Services): Promise<string[]> {
  const folders = process.env.PATH?.split(delimiter).filter(Boolean) ?? [];
  return Promise.any(folders.map((folder) => access(join(folder, 'binlens')))).then(
    () => ['binlens'],
    () => ['node', vscode.Uri.joinPath(extensionUri, 'dist', 'cli.js').fsPath],
  );
}
