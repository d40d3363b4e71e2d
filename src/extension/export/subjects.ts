import * as vscode from 'vscode';
import { lengthOf } from '../../core/bytes/range';
import { isExtended } from '../../core/bytes/selection';
import { InputError } from '../../core/errors';
import type { TouchedRecords } from '../../core/jobs/decoding/touched-records';
import type { ExportedElements } from '../../core/jobs/export-options';
import { isVariable } from '../../core/types/variable';
import { checkFit } from '../../core/values/fit';
import { splitPaths } from '../../core/values/path';
import { extentOf } from '../../core/values/placement';
import { isWholeFile } from '../../core/values/traits';
import { formatOffset, formatSize, plural } from '../../core/wording';
import type { AppliedType } from '../../protocol';
import { answerOf, pickOrWrite } from '../commands/pick';
import type { Editor } from '../editor';
import { inertText } from '../inert-text';
import { withJobProgress } from '../job-progress';
import type { Services } from '../services';
import { totalLength } from '../status-text';
import { draftOfElements, draftOfPicked, draftOfRanges, type Draft } from './draft';
import { listFields, pathOfRange, touchedElements } from './parts';

/** Something in an editor that can be exported. */
export interface Subject extends vscode.QuickPickItem {
  readonly draft: (title: string) => Draft | Promise<Draft>;
}

const MISSING = {
  array: 'No typed array is applied. Run "View as Typed Array" first.',
  struct: 'No struct is applied. Run "Apply Struct" first.',
};

export function requireElements(editor: Editor, kind: keyof typeof MISSING): AppliedType {
  const applied = editor.applied(kind);
  if (!applied) throw new InputError(MISSING[kind]);
  checkFit(applied.type, applied.placement, editor.document.snapshot.size);
  return applied;
}

/** `200 elements of Particle`. Only reading tells how many there are of a variable type. */
export function summary({ type, placement }: AppliedType, { document }: Editor): string {
  const count = isVariable(type) ? 1 : extentOf(type, placement, document.state.size).count;
  return inertText(count === 1 ? type.name : `${plural(count, 'element')} of ${type.name}`);
}

export function selectedBytes(editor: Editor): Subject {
  const ranges = editor.selectedRanges;
  const part = ranges.length === 1 ? `${formatOffset(ranges[0].start)}-${formatOffset(ranges[0].end)}` : 'selection';
  const description = formatSize(totalLength(ranges));
  return { label: 'Selected Bytes', description, draft: (title) => draftOfRanges({ title, part }, ranges, editor) };
}

function partOf(applied: AppliedType, editor: Editor, part: string, change: Partial<ExportedElements> = {}) {
  const { type, placement } = applied;
  return (title: string) => draftOfElements({ title, part }, { type, placement, ...change }, applied, editor);
}

export function allElements(applied: AppliedType, editor: Editor): Subject {
  const draft = partOf(applied, editor, applied.type.name);
  return { label: 'All Elements', description: summary(applied, editor), draft };
}

const indexText = (first: number, count: number) => (count === 1 ? `${first}` : `${first} to ${first + count - 1}`);

/** The elements that the selection touches, unless that is none or all. */
export function selectedElements(applied: AppliedType, editor: Editor, services: Services): Subject | undefined {
  const { type, placement } = applied;
  if (!isExtended(editor.focus.selection)) return undefined;
  if (isVariable(type)) return selectedRecords(applied, editor, services);
  const { range, count } = extentOf(type, placement, editor.document.state.size);
  const ranges = touchedElements(editor.selectedRanges, range, type.size);
  const elements = totalLength(ranges) / type.size;
  if (elements === 0 || elements === count) return undefined;

  const { start } = ranges[0];
  const indices = indexText((start - range.start) / type.size, elements);
  const which = ranges.length === 1 ? `index ${indices}` : plural(ranges.length, 'run');
  return {
    label: 'Selected Elements',
    description: `${plural(elements, 'element')} (${which}) · ${formatSize(elements * type.size)}`,
    draft:
      ranges.length === 1
        ? partOf(applied, editor, `${type.name}.${indices}`, {
            placement: { start, count: elements, order: placement.order },
          })
        : (title) => ({ ...draftOfRanges({ title, part: `${type.name}.selection` }, ranges, editor), elements }),
  };
}

function selectedRecords(applied: AppliedType, editor: Editor, { pool }: Services): Subject | undefined {
  const { type, placement } = applied;
  const [range, ...others] = editor.selectedRanges;
  const { size } = editor.document.state;
  if (isWholeFile(type) || others.length > 0 || lengthOf(range) === size) return undefined;
  if (range.end <= placement.start || range.start >= (placement.end ?? size)) return undefined;
  return {
    label: 'Selected Elements',
    description: `those that hold the ${plural(lengthOf(range), 'selected byte')}`,
    async draft(title) {
      const job = {
        source: editor.document.description,
        name: 'touchedRecords',
        request: { type, placement, range },
      } as const;
      const found = await withJobProgress('Finding the selected elements', (options) => pool.run('read', job, options));
      const { first, start, count } = found as TouchedRecords;
      if (count === 0) throw new InputError(`The selection lies after the last element of ${type.name}.`);
      const part = `${type.name}.${indexText(first, count)}`;
      return partOf(applied, editor, part, { placement: { ...placement, start, count } })(title);
    },
  };
}

/** The slice or member that is selected in one element; in a variable layout, the rows and planes around the cursor. */
export function selectedSlices(applied: AppliedType, editor: Editor, services: Services): Subject[] {
  const { id, type, placement } = applied;
  const { appliedId, field = '', selection } = editor.focus;
  if (isVariable(type)) {
    const [, array, subscripts = ''] = (appliedId === id && /^(.*?)((?:\[\d+\])+)$/.exec(field)) || [];
    const steps = subscripts.match(/\[\d+\]/g) ?? [];
    return steps
      .map((_, depth) => {
        const path = array + steps.slice(0, depth).join('');
        const draft = partOf(applied, editor, path, { select: [path] });
        return { label: inertText(path), description: 'at the cursor, of every element', draft };
      })
      .filter(({ label }) => label);
  }
  const [range, ...others] = editor.selectedRanges;
  const { count } = extentOf(type, placement, editor.document.state.size);
  const index = Math.floor((range.start - placement.start) / type.size);
  const start = placement.start + index * type.size;
  if (!isExtended(selection) || others.length > 0 || index < 0 || index >= count || range.end > start + type.size)
    return [];
  const path = pathOfRange(type, { start: range.start - start, end: range.end - start });
  if (!path) return [];
  const one = { type, placement: { start, count: 1, order: placement.order }, select: [path] };
  const description = inertText(`${path} of element ${index} · ${formatSize(lengthOf(range))}`);
  const draft = (title: string) => draftOfPicked({ title, part: `${index}.${path}` }, one, applied, editor, services);
  return [{ label: 'Selected Slice', description, draft }];
}

function fieldItems({ type }: Pick<AppliedType, 'type'>): (vscode.QuickPickItem & { path: string })[] {
  return listFields(type).map(({ path, field }) => {
    const size = field.bits
      ? plural(field.bits.width, 'bit')
      : isVariable(field.type)
        ? 'variable size'
        : plural(field.type.size, 'byte');
    return { path, label: path, description: inertText(`${field.type.name} · ${size}`) };
  });
}

export async function pickField(applied: AppliedType, editor: Editor): Promise<Draft> {
  const atCursor = editor.focus.appliedId === applied.id ? editor.focus.field : undefined;
  const items = fieldItems(applied);
  // The cursor in an array, such as a string, more often means all of it than the one element under the cursor.
  const preferred = atCursor?.replace(/(\[\d+\])+$/, '').replace(/\[\d+\]/g, '[:]');
  const { path } = await pickOrWrite({
    title: `Export Field of ${summary(applied, editor)}`,
    placeholder: 'Pick a field, or write paths such as id,samples[2:10]',
    items: () => items,
    active: items.find((item) => item.path === preferred),
    written: (text) => ({ path: text, label: inertText(text) }),
  });
  return partOf(applied, editor, path, { select: splitPaths(path) })(`Export Field ${path}`);
}

/** Asks for any number of fields. Undefined stands for the whole element. */
export async function pickFields(
  of: Pick<AppliedType, 'type'>,
  now: readonly string[] = [],
): Promise<string[] | undefined> {
  const listed = fieldItems(of);
  const written = now.filter((path) => !listed.some((item) => item.path === path));
  const items = [...written.map((path) => ({ path, label: inertText(path) })), ...listed];
  const options = {
    title: 'Fields',
    placeHolder: 'Tick the fields to export, or none for whole elements',
    canPickMany: true,
  } as const;
  const picked = await answerOf(
    vscode.window.showQuickPick(
      items.map((item) => ({ ...item, picked: now.includes(item.path) })),
      options,
    ),
  );
  const paths = items.map(({ path }) => path).filter((path) => picked.some((item) => item.path === path));
  return paths.length > 0 ? paths : undefined;
}

export function someFields(applied: AppliedType, editor: Editor): Subject {
  return {
    label: 'Fields...',
    description: 'some fields of every element',
    draft: async (title) => partOf(applied, editor, 'fields', { select: await pickFields(applied) })(title),
  };
}
