import * as vscode from 'vscode';
import { lengthOf } from '../../core/bytes/range';
import { isExtended } from '../../core/bytes/selection';
import { InputError } from '../../core/errors';
import { isVariable } from '../../core/types/variable';
import { checkFit } from '../../core/values/fit';
import { extentOf } from '../../core/values/placement';
import { formatOffset, formatSize, plural } from '../../core/wording';
import type { AppliedType } from '../../protocol';
import type { Editor } from '../editor';
import { inertText } from '../inert-text';
import type { Services } from '../services';
import { totalLength } from '../status-text';
import { listFields, touchedElements } from './export-parts';
import { answerOf, pickOrWrite } from './pick';
import { runExport } from './run-export';

const MISSING = {
  array: 'No typed array is applied. Run "View as Typed Array" first.',
  struct: 'No struct is applied. Run "Apply Struct" first.',
};

export function exportSelection(editor: Editor, services: Services): Promise<void> {
  const ranges = editor.selectedRanges;
  const part = ranges.length === 1 ? `${formatOffset(ranges[0].start)}-${formatOffset(ranges[0].end)}` : 'selection';
  return runExport({ title: 'Export Selection as Raw Bytes', part, what: { ranges } }, editor.document, services);
}

export function exportTypedArray(editor: Editor, services: Services): Promise<void> {
  return exportElements('Export Typed Array', 'array', editor, services);
}

export function exportStructs(editor: Editor, services: Services): Promise<void> {
  return exportElements('Export Structs', 'struct', editor, services);
}

export async function exportField(editor: Editor, services: Services): Promise<void> {
  const applied = requireElements(editor, 'struct');
  const { id, type, placement } = applied;
  const atCursor = editor.focus.appliedId === id ? editor.focus.field : undefined;
  const items: (vscode.QuickPickItem & { path: string })[] = listFields(type).map(({ path, field }) => ({
    path,
    label: path,
    description: inertText(
      `${field.type.name} · ${field.bits ? plural(field.bits.width, 'bit') : isVariable(field.type) ? 'variable size' : plural(field.type.size, 'byte')}`,
    ),
  }));
  // The cursor in an array, such as a string, more often means all of it than the one element under the cursor.
  const preferred = atCursor?.replace(/(\[\d+\])+$/, '').replace(/\[\d+\]/g, '[:]');
  const { path } = await pickOrWrite({
    title: inertText(`Export Field of ${summary(applied, editor)}`),
    placeholder: 'Pick a field, or write a path such as samples[2:10]',
    items: () => items,
    active: items.find((item) => item.path === preferred),
    written: (text) => ({ path: text, label: inertText(text) }),
  });
  const what = { type, placement, select: [path] };
  await runExport({ title: `Export Field ${path}`, part: path, what }, editor.document, services);
}

/** Offers the exports that apply to the editor as it is. */
export async function chooseExport(editor: Editor, services: Services): Promise<void> {
  const [array, struct] = [editor.applied('array'), editor.applied('struct')];
  const items = [
    array && { label: 'Export Typed Array', description: inertText(summary(array, editor)), run: exportTypedArray },
    struct && { label: 'Export Structs', description: inertText(summary(struct, editor)), run: exportStructs },
    struct && { label: 'Export Field', description: 'one field of every element', run: exportField },
    {
      label: 'Export Selection as Raw Bytes',
      description: formatSize(totalLength(editor.selectedRanges)),
      run: exportSelection,
    },
  ].filter((item) => item !== undefined);
  const { run } =
    items.length === 1 ? items[0] : await answerOf(vscode.window.showQuickPick(items, { title: 'Export' }));
  await run(editor, services);
}

/** `200 elements of Particle`. Only reading tells how many there are of a variable type. */
function summary({ type, placement }: AppliedType, { document }: Editor): string {
  const count = isVariable(type) ? 1 : extentOf(type, placement, document.state.size).count;
  return count === 1 ? type.name : `${plural(count, 'element')} of ${type.name}`;
}

function requireElements(editor: Editor, kind: keyof typeof MISSING): AppliedType {
  const applied = editor.applied(kind);
  if (!applied) throw new InputError(MISSING[kind]);
  checkFit(applied.type, applied.placement, editor.document.snapshot.size);
  return applied;
}

/** Asks "all, or the selected ones?" only when the two differ. */
async function exportElements(
  title: string,
  kind: keyof typeof MISSING,
  editor: Editor,
  services: Services,
): Promise<void> {
  const { type, placement } = requireElements(editor, kind);
  const all = { title, part: type.name, what: { type, placement } };
  if (isVariable(type)) return runExport(all, editor.document, services);
  const { range, count } = extentOf(type, placement, editor.document.state.size);
  const ranges = isExtended(editor.focus.selection) ? touchedElements(editor.selectedRanges, range, type.size) : [];
  const selected = totalLength(ranges) / type.size;
  if (selected === 0 || selected === count) return runExport(all, editor.document, services);

  const first = (ranges[0].start - range.start) / type.size;
  const indices = selected === 1 ? `${first}` : `${first} to ${first + selected - 1}`;
  const which = ranges.length === 1 ? `index ${indices}` : plural(ranges.length, 'run');
  const some = {
    title,
    part: `${type.name}.${ranges.length === 1 ? indices : 'selection'}`,
    what: { ranges },
    elements: selected,
  };
  const scopes = [
    {
      label: 'Selected Elements',
      description: `${plural(selected, 'element')} (${which}) · ${formatSize(selected * type.size)}`,
      plan: some,
    },
    { label: 'All Elements', description: `${plural(count, 'element')} · ${formatSize(lengthOf(range))}`, plan: all },
  ];
  const { plan } = await answerOf(vscode.window.showQuickPick(scopes, { title }));
  await runExport(plan, editor.document, services);
}
