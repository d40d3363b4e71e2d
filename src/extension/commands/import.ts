import { basename, posix } from 'node:path';
import * as vscode from 'vscode';
import { Cancelled, messageOf } from '../../core/errors';
import type { ImportDescription } from '../../core/invocation/import-description';
import { BYTE_ORDERS, type TypeDescription } from '../../core/invocation/type-description';
import { IMPORT_FORMATS, type ImportResult } from '../../core/jobs/import/import-options';
import { ABI_NAMES, ABIS } from '../../core/types/abi';
import { BASIC_SCALARS } from '../../core/types/scalars';
import { prefixOf, readerOptionsOf } from '../../node/resolve-description';
import type { SnapshotDescription } from '../../node/snapshot-description';
import { locate, pathOf, withProjectFlags } from '../described-types';
import { reportFailure } from '../failure';
import { defaultAbi } from '../headers/header-request';
import { inertText } from '../inert-text';
import { withJobProgress } from '../job-progress';
import { amountText, announceOutput, askForOutput, outputPath } from '../output-file';
import type { Services } from '../services';
import { loadSource } from '../source';
import { choiceRow, fillIn, type Row } from './form';
import { appendRow, ORDER_TITLES, prefixRows } from './output-rows';
import { answerOf, pickOrWrite, separator } from './pick';
import { pickHeader } from './pick-header';

type Options = Omit<ImportDescription, 'output'>;

const FORMAT_TITLES = {
  numbers: 'List of numbers',
  csv: 'CSV',
  jsonl: 'JSON Lines',
  hex: 'Hex text',
  bits: 'Bit string',
};
const DELIMITERS = { ',': 'comma', ';': 'semicolon', '\t': 'tab', '|': 'vertical bar', ' ': 'space' };
const ENCODINGS = [
  ...['utf-8', 'utf-16le', 'utf-16be', 'shift_jis', 'euc-jp', 'gb18030', 'big5', 'euc-kr', 'koi8-r', 'macintosh'],
  ...Array.from({ length: 9 }, (_, i) => `windows-${1250 + i}`),
];

/** Turns the Explorer's file, else the active text, else a file that the user picks, into a binary file. */
export async function importText(clicked: unknown, services: Services): Promise<void> {
  const uri =
    clicked instanceof vscode.Uri
      ? clicked
      : (vscode.window.activeTextEditor?.document.uri ??
        (await answerOf(vscode.window.showOpenDialog({ title: 'Import: Text File', openLabel: 'Import' })))[0]);
  const name = posix.basename(uri.path);
  const first = { file: pathOf(uri), abi: defaultAbi(uri) };
  await askAndImport({ ...first, ...(await pickElement(first, services)) }, name, services);
}

async function askAndImport(initial: Options, name: string, services: Services): Promise<void> {
  const title = `Import ${name}`;
  const source = locate(initial.file);
  const rows = (options: Options) => rowsOf(options, services);
  const { state } = await fillIn({ title, actions: { 'Import...': 'desktop-download' }, rows }, initial);
  const question = {
    title,
    verb: 'Import',
    source,
    name: `${posix.parse(name).name}.bin`,
    append: state.append,
  } as const;
  const output = await askForOutput(question, services);
  try {
    const { bytes, elements, notes } = await writeImport({ ...state, output }, services);
    const amount = amountText({ bytes, elements: state.type === undefined ? undefined : elements });
    const message = `${state.append ? 'Appended' : 'Imported'} ${amount} to ${basename(output)}.`;
    announceOutput([message, ...notes].join(' '), output);
  } catch (error) {
    if (error instanceof Cancelled) throw error;
    offerRemedy(messageOf(error), state, name, services).catch(reportFailure);
  }
}

/** The message of a bad value starts with its place: `values.csv:812:5: ...`. */
async function offerRemedy(message: string, options: Options, name: string, services: Services): Promise<void> {
  const [, line, column = 1] =
    (message.startsWith(name) && /^:(\d+)(?::(\d+))?/.exec(message.slice(name.length))) || [];
  const goTo = line ? [`Go to Line ${line}`] : [];
  const answer = await vscode.window.showErrorMessage(inertText(message), ...goTo, 'Change Options');
  if (answer === 'Change Options') return askAndImport(options, name, services);
  if (!answer) return;
  const place = new vscode.Position(Number(line) - 1, Number(column) - 1);
  await vscode.window.showTextDocument(locate(options.file), { selection: new vscode.Range(place, place) });
}

export async function writeImport(
  description: ImportDescription,
  services: Services,
): Promise<ImportResult & { output: string }> {
  const [uri, output] = [locate(description.file), outputPath(description.output)];
  const { type: spelling, format, encoding, decimal, delimiter, append, endian } = description;
  const header = readerOptionsOf(await withProjectFlags(description, uri, services));
  const name = posix.basename(uri.path);
  const request = {
    ...{ name, format, decimal, delimiter, append, prefix: prefixOf(description), target: output },
    ...(await textOf(uri, encoding)),
    type: spelling === undefined ? undefined : await services.types.read(header, spelling),
    order: endian ?? ABIS[header.abi].order,
  };
  const result = await withJobProgress(`Importing ${name}`, (options) => services.pool.run('import', request, options));
  return { ...result, output };
}

/** The text as its editor shows it, where the file could read otherwise: unsaved, or opened in a legacy encoding. */
async function textOf(uri: vscode.Uri, encoding?: string): Promise<{ source: SnapshotDescription; encoding?: string }> {
  const open = vscode.workspace.textDocuments.find((text) => text.uri.toString() === uri.toString());
  if (open && (open.isDirty || open.isUntitled || (!encoding && !open.encoding.startsWith('utf')))) {
    return { source: { kind: 'memory', bytes: new TextEncoder().encode(open.getText()) } };
  }
  return { source: (await loadSource(uri)).description, encoding };
}

function rowsOf(options: Options, services: Services): (Row<Options> | false)[] {
  const { type, header, format } = options;
  const none = 'from the text';
  const typed = type !== undefined;
  const hasCells = typed && (format === undefined || format === 'numbers' || format === 'csv');
  return [
    choiceRow(options, 'format', 'Format', IMPORT_FORMATS, { none, titles: FORMAT_TITLES }),
    {
      label: 'Type',
      value: (type ?? 'bytes') + (header ? ` (${basename(header)})` : ''),
      change: () => pickElement(options, services),
    },
    typed && choiceRow(options, 'abi', 'ABI', ABI_NAMES),
    choiceRow(options, 'endian', 'Byte Order', BYTE_ORDERS, { none: "the ABI's", titles: ORDER_TITLES }),
    hasCells && choiceRow(options, 'delimiter', 'Delimiter', Object.keys(DELIMITERS), { none, titles: DELIMITERS }),
    hasCells && choiceRow(options, 'decimal', 'Decimal Mark', ['point', 'comma'], { none }),
    choiceRow(options, 'encoding', 'Encoding', ENCODINGS, { none }),
    ...prefixRows(options),
    appendRow(options),
  ];
}

type TypeItem = vscode.QuickPickItem & { readonly type?: string; readonly fromHeader?: boolean };

async function pickElement({ file, abi }: Options, { views, types }: Services): Promise<TypeDescription> {
  const written = (type: string): TypeItem => ({ type, label: inertText(type) });
  const ask = (items: () => TypeItem[] | Promise<TypeItem[]>) =>
    pickOrWrite({ title: 'Import: Type', placeholder: 'Pick the type of one element, or write one', items, written });
  const { type, fromHeader } = await ask(() => [
    { label: 'Struct from a Header...', fromHeader: true },
    { label: 'Bytes', description: 'from hex text or a bit string' },
    separator('scalars'),
    ...BASIC_SCALARS.map(written),
  ]);
  if (!fromHeader) return { type, header: undefined };
  const header = await answerOf(pickHeader(locate(file), views, [], 'Import: Header'));
  const listed = async () => (await types.list({ header, abi: abi ?? defaultAbi(locate(file)) })).types;
  const struct = await ask(async () =>
    (await listed()).flatMap((entry) => ('refusal' in entry ? [] : written(entry.name))),
  );
  return { type: struct.type, header: pathOf(vscode.Uri.parse(header)) };
}
