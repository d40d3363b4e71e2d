import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { checkExport, formatOfName } from '../../core/invocation/export-description';
import { checkImport } from '../../core/invocation/import-description';
import { asKey, checkOptions, flag } from '../../core/invocation/option-checks';
import { TYPE_CHECKS } from '../../core/invocation/type-description';
import { pathOf } from '../described-types';
import type { Editor } from '../editor';
import type { Draft } from '../export/draft';
import { writeExport } from '../export/run-export';
import { allElements, requireElements, selectedBytes, type Subject } from '../export/subjects';
import { outputPath } from '../output-file';
import type { Services } from '../services';
import { writeImport } from './import';

type Scripted = (options: object, services: Services) => Promise<{ readonly output: string }>;

async function exportWith(given: object, services: Services, base?: Draft) {
  const { output: named, ...options } = checkExport({ ...base?.options, ...given }, asKey);
  const promised = options.format ? undefined : formatOfName(named);
  if (promised) throw new InputError(`${named} needs a "format": "${promised}", or "raw" for the bytes themselves.`);
  const output = outputPath(named);
  // The layout that the editor shows holds only while the options leave its type alone.
  const keepsType = !Object.keys(given).some((key) => key !== 'endian' && key in TYPE_CHECKS);
  const draft = { title: 'Export', part: '', ...(keepsType && base), options };
  return { ...(await writeExport({ draft, output }, services)), output };
}

/** The active editor says what is exported, and the options say how. */
function ofEditor(subject: (editor: Editor, options: object) => Subject): Scripted {
  return async (options, services) => {
    const editor = services.editors.active;
    if (!editor) throw new InputError('No Binlens editor is active. Call binlens.exportAs with a "file".');
    return exportWith(options, services, await subject(editor, options).draft('Export'));
  };
}

/** The commands that take an options object, and then ask nothing. */
const SCRIPTED: Readonly<Partial<Record<string, Scripted>>> = {
  exportAs(options, services) {
    const uri = services.editors.active?.document.uri;
    return exportWith({ file: uri && pathOf(uri), ...options }, services);
  },
  exportSelection: ofEditor(selectedBytes),
  exportTypedArray: ofEditor((editor) => allElements(requireElements(editor, 'array'), editor)),
  exportStructs: ofEditor((editor) => allElements(requireElements(editor, 'struct'), editor)),
  exportField: ofEditor((editor, options) => {
    if (!('select' in options)) throw new InputError('"select" is missing.');
    return allElements(requireElements(editor, 'struct'), editor);
  }),
  import: (options, services) => writeImport(checkImport(options), services),
};

/** Runs a command that was given options. Undefined if it was not: a menu passes a URI or a webview's context. */
export function runScripted(name: string, argument: unknown, services: Services): Promise<unknown> | undefined {
  const run = SCRIPTED[name];
  if (!run || argument === undefined || argument === null || argument instanceof vscode.Uri) return undefined;
  if (typeof argument === 'object' && 'webview' in argument) return undefined;
  return (async () => {
    const isObject = typeof argument === 'object' && !Array.isArray(argument);
    if (!isObject) throw new InputError('The options must be an object, such as { "output": "out.bin" }.');
    const { returnPath, ...options } = argument as { returnPath?: unknown };
    // A task's input takes only a text from a command.
    const wantsPath = checkOptions<{ returnPath: boolean }>({ returnPath }, { returnPath: flag }, asKey).returnPath;
    const result = await run(options, services);
    return wantsPath ? result.output : result;
  })();
}
