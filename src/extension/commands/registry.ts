import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { VIEW_ACTIONS } from '../../protocol';
import { askAndSaveAs, discardEdits, overwriteFile } from '../editing/saves';
import type { Editor } from '../editor';
import { reportFailure } from '../failure';
import { goToDeclaration } from '../headers/declaration';
import { showStructLayout } from '../headers/layout-panel';
import { restoreTypes } from '../restore-types';
import type { Services } from '../services';
import { applyFormat } from './apply-format';
import { addType, applyStruct, changeType, removeType, viewAsTypedArray } from './apply-type';
import { copy, copyAs, copyValue } from './copy';
import { CHANGING_COMMANDS, GROWING_COMMANDS } from './edit';
import {
  chooseExport,
  copyAsCommandLine,
  exportAs,
  exportField,
  exportSelection,
  exportStructs,
  exportTypedArray,
  repeatExport,
} from './export';
import { importText } from './import';
import { goToOffset, selectRange } from './navigate';
import { newFile, open, openSample } from './open';
import { runScripted } from './scripted';
import { suggestType } from './suggest-type';

type EditorCommand = (editor: Editor, services: Services) => Promise<void> | void;

/** Commands that have nothing to work on in a file without bytes. Keys are ids without their `binlens.` prefix. */
const BYTE_COMMANDS = {
  ...CHANGING_COMMANDS,
  goToOffset,
  selectRange,
  copy,
  copyAs,
  viewAsTypedArray,
  applyStruct,
  addType,
  applyFormat,
  suggestType,
  chooseExport,
  exportAs,
  exportSelection,
  exportTypedArray,
  exportStructs,
  exportField,
};

const EDITOR_COMMANDS = {
  ...BYTE_COMMANDS,
  ...GROWING_COMMANDS,
  toggleInsertMode: ({ document }) => document.toggle('inserting'),
  toggleReadOnly: ({ document }) => document.toggle('readOnly'),
  overwriteFile,
  discardEdits,
  saveAs: askAndSaveAs,
  changeType,
  removeType,
  async reload({ document }, services) {
    await document.refresh(true);
    await restoreTypes(document, services);
  },
} satisfies Record<string, EditorCommand>;

type EditorCommandName = keyof typeof EDITOR_COMMANDS;

export async function runEditorCommand(name: EditorCommandName, editor: Editor, services: Services): Promise<void> {
  if (name in BYTE_COMMANDS && editor.document.snapshot.size === 0) {
    throw new InputError(`${editor.document.state.name} is empty.`);
  }
  await EDITOR_COMMANDS[name](editor, services);
}

export function registerCommands(services: Services): vscode.Disposable {
  const register = (name: string, run: (...parameters: unknown[]) => Promise<void>) =>
    vscode.commands.registerCommand(
      `binlens.${name}`,
      (...parameters: unknown[]) =>
        runScripted(name, parameters[0], services) ?? run(...parameters).catch(reportFailure),
    );
  const onActiveEditor = async (run: EditorCommand) => {
    const editor = services.editors.active;
    if (!editor) throw new InputError('Open a file in Binlens first.');
    await run(editor, services);
  };
  const names = Object.keys(EDITOR_COMMANDS) as EditorCommandName[];
  return vscode.Disposable.from(
    register('open', open),
    register('newFile', newFile),
    register('openSample', () => openSample(services)),
    register('import', (clicked) => importText(clicked, services)),
    register('repeatExport', () => repeatExport(services)),
    register('copyAsCommandLine', () => copyAsCommandLine(services)),
    register('copyValue', copyValue),
    register('goToDeclaration', goToDeclaration),
    register('showStructLayout', () => showStructLayout(services)),
    ...names.map((name) => register(name, () => onActiveEditor((editor) => runEditorCommand(name, editor, services)))),
    ...VIEW_ACTIONS.map((action) => register(action, () => onActiveEditor((editor) => editor.act(action)))),
  );
}
