import type { Editor } from './editor';
import { becomes } from './eventually';
import { HexView } from './hex-view';
import { TypeBar } from './panels';

/** Runs a command of the extension from the palette and types an answer to each of its questions. */
export async function run(editor: Editor, title: string, ...answers: string[]) {
  await editor.palette(`Binlens: ${title}`);
  for (const answer of answers) await editor.quickInput.answer(answer);
}

/** `request` is what a user writes: `f64`, or `u16[2] be`. */
export async function viewAs(editor: Editor, request: string) {
  await run(editor, 'View as Typed Array', request);
  await applied(editor, request.replace(/(\[\d+\])?( [bl]e)?$/, ''));
}

export async function applyStruct(editor: Editor, header: string, type: string) {
  await run(editor, 'Apply Struct');
  await editor.quickInput.pick(header);
  await editor.quickInput.pick(type);
  await applied(editor, type);
}

async function applied(editor: Editor, type: string) {
  const bar = new TypeBar(await HexView.of(editor));
  await becomes(() => bar.type(), type);
}

/** Answers an export's save dialog, waits for its message, and returns what it wrote. */
export async function saveExport(editor: Editor, name: string, options?: { overwrite: boolean }) {
  await editor.quickInput.choosePath(editor.workspace.path(name), options);
  await editor.notification(new RegExp(`^Exported .* to ${name}`));
  return editor.workspace.read(name);
}

/** Runs an export command, picks these rows, and returns what it wrote to `name`. */
export async function exportTo(editor: Editor, name: string, title: string, ...picks: string[]) {
  await run(editor, title);
  for (const label of picks) await editor.quickInput.pick(label);
  return saveExport(editor, name);
}
