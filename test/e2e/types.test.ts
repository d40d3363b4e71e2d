import assert from 'node:assert/strict';
import { counting, hex, TIB } from './harness/bytes';
import { applyStruct, exportTo, run, viewAs } from './harness/commands';
import { becomes, eventually } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { StructureTree, TypeBar } from './harness/panels';
import { useEditor } from './harness/shared-editor';

describe('applied types', () => {
  const editor = useEditor();

  before(() => {
    editor.workspace.write(
      'include/applied.h',
      `struct Mixed { char c; double d; long long n; };
       struct State { char name[8]; };
       struct Image { unsigned char pixels[4096][4096]; };`,
    );
  });

  it('reads whole floats from offset 3', async () => {
    const view = await HexView.open(editor, 'odd.bin', hex('AABBCC C3F54840 A4704541'));
    await run(editor, 'Go to Offset', '3');
    await viewAs(editor, 'f32');
    await becomes(() => new StructureTree(view).values('[0]', '[1]'), ['3.14', '12.34']);
  });

  it('covers only the selection', async () => {
    const tree = new StructureTree(await HexView.open(editor, 'part.bin', counting(64)));
    await run(editor, 'Select Range', '4..10');
    await viewAs(editor, 'u16');
    await becomes(() => tree.summary(), '3 elements');
    await becomes(() => tree.values('[0]'), [String(0x0504)]);
  });

  it('takes a count and a byte order, and changes them in the type bar', async () => {
    const view = await HexView.open(editor, 'order.bin', hex('1234 5678 9ABC DEF0'));
    const [tree, bar] = [new StructureTree(view), new TypeBar(view)];
    await viewAs(editor, 'u16[2] be');
    await becomes(() => tree.values('', '[0]'), ['2 elements', String(0x1234)]);
    await bar.click('LE');
    await becomes(() => tree.values('[0]'), [String(0x3412)]);
    await bar.enter('count', '3');
    await becomes(() => tree.summary(), '3 elements');
    await bar.enter('at', '2');
    await becomes(() => tree.values('[2]'), [String(0xf0de)]);
    await bar.click('Remove Type');
    await becomes(() => bar.type(), undefined);
  });

  it('links the tree and the grid both ways, tints fields and marks padding', async () => {
    const view = await HexView.open(editor, 'linked.bin', Buffer.alloc(24 * 4));
    const tree = new StructureTree(view);
    const plain = await view.background(60);
    await applyStruct(editor, 'applied.h', 'Mixed');
    await eventually(async () => {
      const [padding, d, n] = await Promise.all([51, 60, 68].map((index) => view.background(index)));
      assert.equal(new Set([plain, padding, d, n].map(String)).size, 4);
    });
    await view.click(24 + 9);
    await becomes(() => tree.selected(), '[1].d');
    await tree.row('[1].n').click();
    await becomes(async () => Object.values(await view.selection()).sort(), [40, 47]);
  });

  it('marks bytes that follow the NUL of a string, and exports them', async () => {
    const tree = new StructureTree(await HexView.open(editor, 'state.bin', 'Kan\0sas\0'));
    await applyStruct(editor, 'applied.h', 'State');
    await becomes(() => tree.values('[0].name'), ['"Kan"']);
    await tree.row('[0].name').getByLabel(/NUL/).waitFor();
    assert.equal(String(await exportTo(editor, 'state.out', 'Export Field', 'name')), 'Kan\0sas\0');
  });

  it('reaches the last cell of 4096 x 4096 arrays that fill 1 TiB', async () => {
    editor.workspace.writeSparse('images.bin', TIB, '*');
    const view = await HexView.open(editor, 'images.bin');
    await applyStruct(editor, 'applied.h', 'Image');
    await view.press('Control+End');
    await becomes(() => new StructureTree(view).values('[65535].pixels[4095][4095]'), /^42\b/);
    assert.ok((await view.frame.getByRole('treeitem').count()) < 100);
  });

  it('remembers the type of a file when it is closed, and when the window reloads', async () => {
    await HexView.open(editor, 'remembered.bin', Buffer.alloc(48));
    await applyStruct(editor, 'applied.h', 'Mixed');
    await editor.reset();
    const reopened = new TypeBar(await HexView.open(editor, 'remembered.bin'));
    await becomes(() => reopened.type(), 'Mixed');
    await editor.reloadWindow();
    const reloaded = new StructureTree(await HexView.open(editor, 'remembered.bin'));
    await becomes(() => reloaded.summary(), '2 elements');
  });

  it('applies the type that a setting associates with the file', async () => {
    await editor.configure({
      'binlens.associations': { '*.states.bin': { header: 'include/applied.h', type: 'State' } },
    });
    const tree = new StructureTree(await HexView.open(editor, 'us.states.bin', 'Ohio\0\0\0\0'));
    await becomes(() => tree.values('[0].name'), ['"Ohio"']);
  });
});
