import assert from 'node:assert/strict';
import { counting, hex } from './harness/bytes';
import { applyStruct, run, viewAs } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { Inspector, StructureTree } from './harness/panels';
import { useEditor } from './harness/shared-editor';
import { TableView } from './harness/table-view';

describe('editing', () => {
  const editor = useEditor();
  const type = (text: string) => editor.page.keyboard.type(text);
  const shows = (view: HexView, bytes: string) => becomes(async () => (await view.firstRow()).hex, bytes);

  async function saves(name: string, expected: Buffer) {
    await becomes(() => editor.page.locator('.tab.active.dirty').count(), 1);
    await editor.press('Control+s');
    await becomes(() => editor.workspace.read(name).toString('hex'), expected.toString('hex'));
    await becomes(() => editor.page.locator('.tab.active.dirty').count(), 0);
  }

  it('types in both panes and modes, and undoes a run in one step', async () => {
    const view = await HexView.open(editor, 'typed.bin', hex('11223344'));
    await view.click(0);
    await type('a');
    await shows(view, 'A1 22 33 44');
    await type('bcd');
    await becomes(() => view.cursor(), 2);
    await view.press('Insert');
    await type('ef0');
    await shows(view, 'AB CD EF 00 33 44');
    await view.press('Backspace', 'Tab');
    await type('xy');
    await shows(view, 'AB CD EF 78 79 33 44');
    await editor.press('Control+z');
    await shows(view, 'AB CD EF 33 44');
    await editor.press('Control+y');
    await shows(view, 'AB CD EF 78 79 33 44');

    await view.press('Insert', 'Control+End');
    // A dead key, and then the letter.
    const input = await editor.page.context().newCDPSession(editor.page);
    await input.send('Input.imeSetComposition', { text: '´', selectionStart: 1, selectionEnd: 1 });
    await input.send('Input.insertText', { text: 'é' });
    await type('!');
    await saves('typed.bin', hex('ABCDEF787933 C3A9 21'));
  });

  it('loses no key of fast typing into an empty file', async () => {
    editor.workspace.write('fast.bin', '');
    await editor.open('fast.bin');
    const view = await HexView.of(editor);
    await view.click(0);
    await type(counting(100).toString('hex'));
    await saves('fast.bin', counting(100));
  });

  it('deletes and types at two ranges, cuts and pastes, and says when it is read-only', async () => {
    const view = await HexView.open(editor, 'ranges.bin', counting(10));
    await view.drag(1, 2);
    await editor.page.keyboard.down('Control');
    await view.drag(5, 7);
    await editor.page.keyboard.up('Control');
    await view.press('Delete');
    await shows(view, '00 03 04 08 09');
    await type('ff');
    await view.press('Control+Home', 'Shift+ArrowRight', 'Control+x');
    await shows(view, '04 FF 09');
    await view.press('Control+End', 'ArrowRight', 'Control+v');
    await shows(view, '04 FF 09 00 FF');
    await saves('ranges.bin', hex('04FF0900FF'));

    await view.frame.getByRole('button', { name: 'Make Read-Only' }).click();
    await view.frame.getByLabel(/is read-only/).waitFor();
    await view.press('7');
    await becomes(() => view.notices(), /ranges\.bin is read-only/);
    assert.equal((await view.firstRow()).hex, '04 FF 09 00 FF');
  });

  it('edits values in the inspector, the tree and the table', async () => {
    editor.workspace.write('cell.h', 'struct Cell { float f; unsigned short low : 3, mid : 6; char c; };');
    const view = await HexView.open(editor, 'cells.bin', Buffer.alloc(16, 0xff));
    await new Inspector(view).row('f32').dblclick();
    await type('12.34\n');
    await applyStruct(editor, 'cell.h', 'Cell');

    const tree = new StructureTree(view);
    await tree.row('[0].mid').dblclick();
    await type('64\n');
    await becomes(() => view.frame.getByRole('alert').innerText(), /64 does not fit .*0 to 63/);
    await editor.press('Control+a');
    await type('0\n');
    await editor.press('F2');
    await type('9');
    await editor.press('Escape');
    await becomes(() => tree.values('[0].f', '[0].low', '[0].mid'), ['12.34', '7', '0']);

    await run(editor, 'Show Table');
    await new TableView(view).click(1, 3);
    await type("'Z'\n");
    await saves('cells.bin', hex('A4704541 07FE FF FF  FFFFFFFF FFFF 5A FF'));
  });

  it('edits typed cells', async () => {
    const view = await HexView.open(editor, 'numbers.bin', Buffer.alloc(4));
    await viewAs(editor, 'i16');
    await view.frame.getByRole('button', { name: 'Show Numbers in Place of Hex' }).click();
    await shows(view, '0 0');
    await view.press('Control+End');
    await type('-300\n');
    await saves('numbers.bin', hex('0000 D4FE'));
  });
});
