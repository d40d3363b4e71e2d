import assert from 'node:assert/strict';
import { applyStruct, run } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { StructureTree } from './harness/panels';
import { useEditor } from './harness/shared-editor';

const HEADER = `enum Mode { READ = 1, WRITE = 2, RUN = 4 };
struct Item { unsigned id; enum Mode mode; unsigned low : 3, high : 6; union { int n; float f; } u; };`;

describe('the Structure tree', () => {
  const editor = useEditor();

  it('goes to an element, and shows, filters and copies its values', async () => {
    editor.workspace.write('item.h', HEADER);
    const words = Uint32Array.from({ length: 4 * 6000 }, (_, i) => [i / 4, 5, 0b100001_101, 0x3f800000][i % 4]);
    const view = await HexView.open(editor, 'items.bin', new Uint8Array(words.buffer));
    await applyStruct(editor, 'item.h', 'Item');
    const tree = new StructureTree(view);

    await run(editor, 'Go to Element');
    const box = view.frame.getByRole('textbox', { name: 'Go to', exact: true });
    await becomes(() => box.evaluate((input) => input === document.activeElement), true);
    await editor.page.keyboard.type('5000\n');
    await becomes(() => view.selection(), { cursor: 80000, anchor: 80015 });
    const fields = ['id', 'mode', 'high', 'u'].map((name) => `[5000].${name}`);
    await becomes(() => tree.values(...fields), ['5000', 'READ | RUN (5)', '33', '{n: 1065353216, f: 1}']);
    assert.equal(await tree.row('[5000].high').locator('.bits').textContent(), '0b100001');

    await tree.row('[5000]').click({ button: 'right' });
    await editor.menu('Copy as JSON');
    await becomes(async () => JSON.parse(await editor.clipboard()), {
      id: 5000,
      mode: 5,
      low: 5,
      high: 33,
      u: { n: 1065353216, f: 1 },
    });

    await view.frame.getByRole('button', { name: 'Hex', exact: true }).click();
    await view.frame.getByRole('textbox', { name: 'Filter by name' }).fill('hi');
    await becomes(() => tree.values('[5000]'), ['{high: 0x21}']);
  });
});
