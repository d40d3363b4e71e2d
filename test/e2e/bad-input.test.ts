import assert from 'node:assert/strict';
import { chmodSync, existsSync, mkdirSync, rmSync, symlinkSync } from 'node:fs';
import { counting } from './harness/bytes';
import { run } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { TypeBar } from './harness/panels';
import { useEditor } from './harness/shared-editor';

describe('bad input in the editor', () => {
  const editor = useEditor();

  async function opensWithNotice(name: string, notice: RegExp) {
    await editor.open(name, 'binlens.editor');
    const view = await HexView.of(editor);
    await becomes(() => view.notices(), notice);
    return view;
  }

  it('opens an empty file, and shows the bytes that come later', async () => {
    editor.workspace.write('empty.bin', '');
    const view = await opensWithNotice('empty.bin', /empty\.bin is empty/);
    editor.workspace.write('empty.bin', 'late');
    await becomes(async () => (await view.firstRow()).text, 'late');
  });

  // Unlike a mode of 000, this stops the superuser too.
  it('says why a file cannot be read', async () => {
    symlinkSync('loop.bin', editor.workspace.path('loop.bin'));
    await opensWithNotice('loop.bin', /Cannot read .*loop\.bin: its symbolic links form a loop/);
  });

  it('says that a directory is one', async () => {
    mkdirSync(editor.workspace.path('folder.bin'));
    await opensWithNotice('folder.bin', /folder\.bin: it is a directory/);
  });

  it('opens a file of mode 0444 as read-only', async () => {
    editor.workspace.write('locked.bin', 'locked');
    chmodSync(editor.workspace.path('locked.bin'), 0o444);
    const view = await HexView.open(editor, 'locked.bin');
    await view.frame.getByLabel(/read-only/).waitFor();
    assert.equal((await view.firstRow()).text, 'locked');
  });

  it('says that a file has vanished, and does not recreate it', async () => {
    const view = await HexView.open(editor, 'vanished.bin', 'here');
    rmSync(editor.workspace.path('vanished.bin'));
    await becomes(() => view.notices(), /vanished\.bin: there is no such file/);
    await editor.reset();
    assert.equal(existsSync(editor.workspace.path('vanished.bin')), false);
  });

  it('refuses an offset and a range past the end', async () => {
    const view = await HexView.open(editor, 'small.bin', counting(16));
    for (const [title, text] of [
      ['Go to Offset', '0x100'],
      ['Select Range', '8..+100'],
    ]) {
      await run(editor, title);
      await editor.quickInput.type(text);
      await becomes(() => editor.quickInput.message(), /past the end/);
      await editor.quickInput.cancel();
    }
    assert.deepEqual(await view.selection(), { anchor: 0, cursor: 0 });
  });

  it('refuses an unknown type, and a count that does not fit', async () => {
    editor.workspace.write('known.h', 'struct Known { int a; };');
    const view = await HexView.open(editor, 'untyped.bin', counting(5000));
    await run(editor, 'Apply Struct', 'known.h', 'Stranger');
    await editor.notification(/Stranger/);
    await run(editor, 'View as Typed Array', 'u32[4000000000]');
    await editor.notification(/4,000,000,000/);
    assert.equal(await new TypeBar(view).type(), undefined);
  });

  it('names a target that cannot be written, and leaves nothing', async () => {
    await HexView.open(editor, 'unwritable/source.bin', counting(16));
    await run(editor, 'Export Selection as Raw Bytes');
    // 400 bytes: the dialog counts characters and lets it through, the file system does not.
    await editor.quickInput.choosePath(editor.workspace.path(`unwritable/${'я'.repeat(200)}`));
    await editor.notification(/Cannot write .*: its name is too long/);
    assert.deepEqual(editor.workspace.list('unwritable'), ['source.bin']);
  });
});
