import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import type { BinaryDocument } from '../document';
import type { Editor } from '../editor';
import { inertText } from '../inert-text';
import { choiceOfFormat } from '../known-formats';
import type { Services } from '../services';

/** Reads the whole file as the format that it seems to have, in place of every other type. */
export async function applyFormat(editor: Editor, services: Services): Promise<void> {
  const { format, state, types } = editor.document;
  if (!format) throw new InputError(`${state.name} has none of the formats that Binlens knows.`);
  const placed = choiceOfFormat(format, services.extensionUri);
  const type = await services.types.resolve(placed.choice);
  editor.showTypes(types.add({ ...placed, type }, { start: 0, end: Infinity }));
}

/** The offer of the file's format at the top of a picker, if it has one. */
export function formatItems({ format }: BinaryDocument): vscode.QuickPickItem[] {
  if (!format) return [];
  const refused = 'refusal' in format;
  return [
    {
      label: `Read as ${format.format}`,
      description: inertText(refused ? format.refusal : format.reason),
      iconPath: new vscode.ThemeIcon(refused ? 'warning' : 'verified'),
    },
  ];
}
