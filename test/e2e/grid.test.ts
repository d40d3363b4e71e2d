import assert from 'node:assert/strict';
import { counting, hex, TIB } from './harness/bytes';
import { run } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { Inspector } from './harness/panels';
import { useEditor } from './harness/shared-editor';

const spaced = (bytes: Buffer) =>
  bytes
    .toString('hex')
    .toUpperCase()
    .replace(/..(?!$)/g, '$& ');

describe('the grid', () => {
  const editor = useEditor();

  it('shows an int as it lies in memory, and takes the keyboard at once', async () => {
    const view = await HexView.open(editor, 'int.bin', hex('44434241'));
    assert.deepEqual(await view.rows(), [{ offset: '00000000', hex: '44 43 42 41', text: 'DCBA' }]);
    await becomes(() => new Inspector(view).values('i32'), ['1094861636']);
    await editor.press('ArrowRight');
    await becomes(() => view.cursor(), 1);
  });

  it('shows and copies all 256 byte values', async () => {
    const view = await HexView.open(editor, 'all.bin', counting(256));
    assert.equal((await view.rows()).map((row) => row.hex).join(' '), spaced(counting(256)));
    await view.press('Control+a');
    await becomes(() => editor.statusBar(), /256 bytes selected/);
    await view.press('Control+c');
    await becomes(() => editor.clipboard(), spaced(counting(256)));
  });

  it('moves and selects with the keys of a text editor', async () => {
    const view = await HexView.open(editor, 'keys.bin', counting(5000));
    for (const [key, anchor, cursor] of [
      ['ArrowDown', 16, 16],
      ['Shift+ArrowRight', 16, 17],
      ['Shift+ArrowLeft', 16, 16],
      ['Shift+End', 16, 31],
      ['Home', 16, 16],
      ['Control+Shift+End', 16, 4999],
      ['Control+Home', 0, 0],
      ['Control+End', 4999, 4999],
    ] as const) {
      await view.press(key);
      await becomes(async () => ({ key, ...(await view.selection()) }), { key, anchor, cursor });
    }
    await becomes(() => editor.statusBar(), /Offset 0x1387/);
    await view.press('Control+Home', 'PageDown');
    await becomes(async () => parseInt((await view.firstRow()).offset, 16) > 0, true);
    assert.equal(await view.cursor(), parseInt((await view.firstRow()).offset, 16));
  });

  it('selects with the mouse in both panes, and copies as the pane shows', async () => {
    const view = await HexView.open(editor, 'mouse.bin', 'The quick brown fox jumps over the lazy dog');
    await view.drag(4, 8);
    await becomes(() => editor.statusBar(), /5 bytes selected/);
    await editor.press('Control+c');
    await becomes(() => editor.clipboard(), '71 75 69 63 6B');
    await view.drag(18, 10, 'text');
    await becomes(() => editor.statusBar(), /Offset 0xA \(9 bytes selected/);
    await editor.press('Control+c');
    await becomes(() => editor.clipboard(), 'brown fox');
  });

  it('goes to offsets and selects ranges in every form', async () => {
    const view = await HexView.open(editor, 'places.bin', counting(10_000));
    for (const [text, offset] of [
      ['0x40+3*24', 136],
      ['+16', 152],
      ['4 KiB', 4096],
      ['end-8', 9992],
    ] as const) {
      await run(editor, 'Go to Offset', text);
      await becomes(() => view.cursor(), offset);
    }
    await run(editor, 'Select Range', '0x10..+3');
    await becomes(() => editor.statusBar(), /3 bytes selected/);
    await run(editor, 'Copy');
    await becomes(() => editor.clipboard(), '10 11 12');
  });

  it('follows the settings for rows, radix and base address', async () => {
    const view = await HexView.open(editor, 'settings.bin', counting(64));
    await editor.configure({ 'binlens.bytesPerRow': 4, 'binlens.baseAddress': '0x08000000' });
    await becomes(() => view.lastRow(), { offset: '0800003C', hex: '3C 3D 3E 3F', text: '<=>?' });
    await editor.configure({ 'binlens.offsetRadix': 'decimal' });
    await becomes(async () => (await view.lastRow()).offset, '134217788');
  });

  it('reaches the last row of 1 TiB by key and by scrollbar', async () => {
    editor.workspace.writeSparse('huge.bin', TIB, 'the very last 16');
    const view = await HexView.open(editor, 'huge.bin');
    const last = { offset: 'FFFFFFFFF0', hex: spaced(Buffer.from('the very last 16')), text: 'the very last 16' };
    await view.press('Control+End');
    await becomes(() => view.lastRow(), last);
    await becomes(() => editor.statusBar(), /Offset 0xFFFFFFFFFF/);
    await view.press('Control+Home');
    await becomes(async () => (await view.firstRow()).offset, /^0+$/);

    const scrollbar = view.frame.getByRole('scrollbar').first();
    const { x, y, height } = (await scrollbar.boundingBox())!;
    await scrollbar.locator('.thumb').hover();
    await editor.page.mouse.down();
    await editor.page.mouse.move(x + 5, y + height - 2, { steps: 4 });
    await editor.page.mouse.up();
    await becomes(() => view.lastRow(), last);
  });

  it('shows markup in a file and in its name as text', async () => {
    const view = await HexView.open(editor, `<img src=x> "a" & 'ü' #1 100%.bin`, '<b>bold</b>&amp;');
    assert.equal((await view.firstRow()).text, '<b>bold</b>&amp;');
    assert.equal(await view.frame.locator('b, img').count(), 0);
  });
});

describe('the inspector', () => {
  const editor = useEditor();

  it('reads the bytes at the cursor in either order', async () => {
    const view = await HexView.open(editor, 'readings.bin', hex('08F0FF C3F54840 486900'));
    const inspector = new Inspector(view);
    await becomes(() => inspector.values('binary', 'i24', 'u16', 'uleb128'), ['00001000', '-4088', '61448', '8']);
    await view.click(3);
    await becomes(() => inspector.values('f32', 'f64'), ['3.14', 'past the end']);
    await view.click(7);
    await inspector.setOrder('BE');
    await becomes(() => inspector.values('u16', 'cstring'), ['18537', '"Hi"']);
  });

  it('copies a value from its context menu', async () => {
    const inspector = new Inspector(await HexView.open(editor, 'copy.bin', hex('FFFFFFFFFFFFFFFF')));
    await inspector.row('u64').click({ button: 'right' });
    await editor.menu('Copy Value');
    await becomes(() => editor.clipboard(), '18446744073709551615');
  });
});
