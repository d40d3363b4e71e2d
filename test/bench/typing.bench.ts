import { ensureTools } from '../../scripts/setup/system-packages.mjs';
import { applyStruct, run } from '../e2e/harness/commands';
import { withEditor, type Editor } from '../e2e/harness/editor';
import { becomes } from '../e2e/harness/eventually';
import { HexView } from '../e2e/harness/hex-view';
import { TypeBar } from '../e2e/harness/panels';
import { TableView } from '../e2e/harness/table-view';
import { quantile, scaled, type Benchmark } from './measure';
import { timePageDowns } from './page-downs';

const CURSORS = 2000;
const ROW_BYTES = 8;
const ROUNDS = scaled(50);
const KEYS = Math.max(20, scaled(100));
const TWO_FRAMES_MS = 33.3;

/** One key at a time would take minutes, so each key is typed at every row of a table's column. */
async function scatterEdits(editor: Editor, view: HexView) {
  await applyStruct(editor, 'row.h', 'Row');
  const bar = new TypeBar(view);
  await bar.enter('count', String(CURSORS));
  await run(editor, 'Show Table');
  for (let round = 0; round < ROUNDS; round++) {
    const start = round * CURSORS * ROW_BYTES;
    await bar.enter('at', String(start));
    await becomes(async () => {
      await new TableView(view).click(-1, 0);
      return view.cursor();
    }, start);
    await view.press('f');
  }
  await run(editor, 'Remove Type');
}

async function timeKeys(view: HexView) {
  return timePageDowns(
    view.grid,
    'binlens:painted',
    (press) => press < KEYS,
    () => '1',
  );
}

export default (() => {
  ensureTools(['chromium']);
  return withEditor(async (editor) => {
    editor.workspace.write('row.h', `struct Row { unsigned char first; char rest[${ROW_BYTES - 1}]; };`);
    const zeros = Buffer.alloc(2 ** 20);
    const fresh = await timeKeys(await HexView.open(editor, 'fresh.bin', zeros));
    await editor.reset();

    const view = await HexView.open(editor, 'edited.bin', zeros);
    await scatterEdits(editor, view);
    await view.press('Control+Home', 'Insert');
    const edited = await timeKeys(view);
    await editor.press('Control+s');
    const count = (byte: number) => editor.workspace.read('edited.bin').filter((each) => each === byte).length;
    await becomes(() => [count(0xf0), count(0x11)], [ROUNDS * CURSORS, Math.floor(KEYS / 2)]);

    const figure = (which: string, fraction: number) => ({
      name: `Key to painted frame after ${(ROUNDS * CURSORS).toLocaleString('en')} scattered edits, ${which}`,
      unit: 'ms',
      value: quantile(edited, fraction),
      peer: { name: 'no earlier edits', value: quantile(fresh, fraction) },
    });
    return [{ ...figure('median', 0.5), target: { value: TWO_FRAMES_MS } }, figure('95th percentile', 0.95)];
  });
}) satisfies Benchmark;
