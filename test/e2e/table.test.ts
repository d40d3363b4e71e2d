import assert from 'node:assert/strict';
import { hex } from './harness/bytes';
import { applyStruct, run, saveExport, viewAs } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { TypeBar } from './harness/panels';
import { useEditor } from './harness/shared-editor';
import { TableView } from './harness/table-view';

const HEADER = `
struct Row { int id; char name[8]; float x; };
struct Matrix { int h, w, d; float cells[h][w][d]; };
struct Log { int level; cstring message; short code; };
`;

const ints = (...values) => Buffer.from(Int32Array.from(values).buffer);
const floats = (...values) => Buffer.from(Float32Array.from(values).buffer);
const row = (id, name, x) => Buffer.concat([ints(id), Buffer.from(name.padEnd(8, '\0')), floats(x)]);

describe('the table and typed cells', () => {
  const editor = useEditor();

  async function tableOf(name, content, type) {
    editor.workspace.write('table.h', HEADER);
    const view = await HexView.open(editor, name, content);
    await applyStruct(editor, 'table.h', type);
    await run(editor, 'Show Table');
    return { view, table: new TableView(view) };
  }

  it('shows records, shares the selection both ways, and copies and exports columns', async () => {
    const content = Buffer.concat([row(7, 'one', 0.1), row(-8, '=1+1', 2.5), row(9, 'a\t"b"', -3)]);
    const { view, table } = await tableOf('rows.bin', content, 'Row');
    await becomes(
      () => table.rows(2, 3),
      [
        ['Index', 'id', 'name', 'x'],
        ['0', '7', '"one"', '0.1'],
        ['1', '-8', '"=1+1"', '2.5'],
      ],
    );
    await table.click(1, 2);
    await becomes(() => view.selection(), { cursor: 28, anchor: 31 });
    await table.press('ArrowUp', 'Shift+Space');
    await becomes(() => view.selection(), { cursor: 0, anchor: 15 });
    await view.click(33);
    await becomes(() => table.selected(), ['9']);

    await table.press('Control+a', 'Control+c');
    await becomes(() => editor.clipboard(), `id\tname\tx\n7\tone\t0.1\n-8\t'=1+1\t2.5\n9\t"a\t""b"""\t-3\n`);
    await table.click(-1, 0);
    await table.click(-1, 2, 'Control');
    await table.button('Export Cells…').click();
    const expected = Buffer.concat([ints(7), floats(0.1), ints(-8), floats(2.5), ints(9), floats(-3)]);
    assert.deepEqual(await saveExport(editor, 'columns.out'), expected);
  });

  it('shows any plane of a matrix whose shape is in the file, in either order', async () => {
    const content = Buffer.concat([ints(2, 2, 3), floats(...Array(12).keys())]);
    const { view, table } = await tableOf('matrix.bin', content, 'Matrix');
    const values = async () => (await table.rows(2, 3)).slice(1).map((cells) => cells.slice(1).join(' '));
    await becomes(values, ['0 1 2', '3 4 5']);
    await table.enter('Plane on axis 0', '1');
    await becomes(values, ['6 7 8', '9 10 11']);
    await table.button('Column-major').click();
    await becomes(values, ['1 5 9', '3 7 11']);
    await view.click(12 + 4 * 10);
    await becomes(values, ['0 4 8', '2 6 10']);
    await becomes(() => table.selected(), ['10']);
  });

  it('shows and exports records whose sizes vary', async () => {
    const logs = Array.from({ length: 5000 }, (_, i) =>
      Buffer.concat([ints(i), Buffer.from(`line ${i}\0`), hex('0201')]),
    );
    const { view, table } = await tableOf('log.bin', Buffer.concat(logs), 'Log');
    await becomes(() => table.grid.getAttribute('aria-rowcount'), '5001');
    await table.enter('Go to row', '4321');
    await table.press('Shift+Space');
    await becomes(() => table.selected(), ['4321', '"line 4321"', '258']);
    await becomes(() => view.cursor(), Buffer.concat(logs.slice(0, 4321)).length);
    await table.press('Shift+ArrowDown', 'Control+c');
    await becomes(() => editor.clipboard(), '4321\tline 4321\t258\n4322\tline 4322\t258\n');
    await table.button('Export Cells…').click();
    assert.deepEqual(await saveExport(editor, 'logs.out'), Buffer.concat(logs.slice(4321, 4323)));
  });

  it('reaches row 1,000,000,000 and refuses to copy them all', async () => {
    editor.workspace.writeSparse('billion.bin', 4_000_000_004, 'abcd');
    const view = await HexView.open(editor, 'billion.bin');
    const table = new TableView(view);
    assert.equal(await table.panel.count(), 0);
    await viewAs(editor, 'u32');
    await table.panel.getByRole('tab', { name: 'Table', selected: false }).click();
    await table.enter('Go to row', '1000000000');
    await becomes(() => table.selected(), [String(0x64636261)]);
    await becomes(() => view.cursor(), 4_000_000_000);
    await table.press('Control+a', 'Control+c');
    await becomes(() => view.notices(), /Nothing was copied: 1,000,000,001 cells are selected/);
  });

  it('shows whole floats from offset 3 in the grid, and moves by element', async () => {
    const view = await HexView.open(
      editor,
      'shifted.bin',
      Buffer.concat([hex('AABBCC'), floats(1.5, -2, 0.1, NaN, 5, 6), hex('DD')]),
    );
    await viewAs(editor, 'f32');
    await new TypeBar(view).enter('at', '3');
    await run(editor, 'Toggle Typed Cells');
    const rows = async () => (await view.rows()).map(({ offset, hex }) => `${offset} ${hex}`);
    await becomes(rows, ['00000000 AA BB CC', '00000003 1.5 -2 0.1 NaN', '00000013 5 6 DD']);
    await view.click(16 + 6);
    await becomes(() => view.selection(), { cursor: 7, anchor: 10 });
    await view.press('ArrowLeft', 'Shift+ArrowDown', 'Shift+ArrowRight');
    await becomes(() => view.selection(), { anchor: 3, cursor: 26 });
    await view.frame.getByRole('button', { name: 'Show Numbers in Place of Hex' }).click();
    await becomes(async () => (await rows())[0], /^00000000 AA BB CC 00 00 C0 3F/);
  });
});
