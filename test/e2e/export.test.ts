import assert from 'node:assert/strict';
import { counting, hex, TIB } from './harness/bytes';
import { exportTo, run, saveExport, viewAs } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { useEditor } from './harness/shared-editor';

const RAW = 'Export Selection as Raw Bytes';

describe('export from the editor', () => {
  const editor = useEditor();

  it('writes 21 selected bytes, says so, and opens the result', async () => {
    await HexView.open(editor, 'source.bin', counting(256));
    await run(editor, 'Select Range', '5..+21');
    assert.deepEqual(await exportTo(editor, 'part.out', RAW), counting(256).subarray(5, 26));
    await (await editor.notification('21 bytes')).getByRole('button', { name: 'Open' }).click();
    await becomes(() => editor.activeTab(), { label: 'part.out', viewType: 'binlens.editor' });
  });

  it('writes all 256 byte values from the context menu, over an older file', async () => {
    editor.workspace.write('older.out', Buffer.alloc(1000));
    const view = await HexView.open(editor, 'values.bin', counting(256));
    await view.press('Control+a');
    await view.click(20, 'hex', 'right');
    await editor.menu(RAW);
    assert.deepEqual(await saveExport(editor, 'older.out', { overwrite: true }), counting(256));
  });

  it('writes bytes that lie beyond 32 bits', async () => {
    editor.workspace.writeSparse('far.bin', TIB, 'tail');
    await HexView.open(editor, 'far.bin');
    await run(editor, 'Select Range', 'end-6..end');
    assert.equal(String(await exportTo(editor, 'far.out', RAW)), '\0\0tail');
  });

  it('reports the bytes that are left over after the last element', async () => {
    const view = await HexView.open(editor, 'ten.bin', counting(10));
    await viewAs(editor, 'u32');
    await becomes(() => view.notices(), /2 bytes left over after 2 elements/);
    assert.deepEqual(await exportTo(editor, 'ten.out', 'Export Typed Array'), hex('00010203 04050607'));
    await editor.notification('2 bytes left over');
  });

  it('shows progress, and leaves the old target and nothing else when cancelled', async () => {
    editor.workspace.writeSparse('endless.bin', 16 * 2 ** 30);
    editor.workspace.write('cancelled/kept.out', 'old');
    await (await HexView.open(editor, 'endless.bin')).press('Control+a');
    await run(editor, RAW);
    await editor.quickInput.choosePath(editor.workspace.path('cancelled/kept.out'), { overwrite: true });
    await (await editor.notification(/Exporting kept.out/)).getByRole('button', { name: 'Cancel' }).click();
    await becomes(() => editor.workspace.list('cancelled'), ['kept.out']);
    assert.equal(String(editor.workspace.read('cancelled/kept.out')), 'old');
  });
});
