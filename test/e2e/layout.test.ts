import assert from 'node:assert/strict';
import { applyStruct } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { useEditor } from './harness/shared-editor';

describe('the Layout view', () => {
  const editor = useEditor();

  it('shows holes, another ABI, a smaller order and nested structs', async () => {
    editor.workspace.write(
      'mixed.h',
      'struct P { short x, y; };\nstruct Mixed { char c; double d; long n; struct P p; };\n',
    );
    const view = await HexView.open(editor, 'mixed.bin', Buffer.alloc(64));
    await applyStruct(editor, 'mixed.h', 'Mixed');
    const { frame } = view;
    await frame.getByLabel('ABI', { exact: true }).selectOption('x86_64-linux');
    await frame.getByRole('tab', { name: 'Layout' }).click();
    const rows = () =>
      frame.locator('.members tbody tr').evaluateAll((all) =>
        all.map((row) =>
          [...row.children]
            .map((cell) => cell.textContent)
            .filter(Boolean)
            .join(' '),
        ),
      );

    await becomes(rows, ['c char 0 1 1', 'hole 1 7', 'd double 8 8 8', 'n long 16 8 8', 'p P 24 4 2', 'padding 28 4']);
    assert.deepEqual(await frame.locator('.piece:not(.member)').evaluateAll((all) => all.map(({ title }) => title)), [
      'hole: 7 bytes at 1',
      'padding: 4 bytes at 28',
    ]);
    assert.match(await view.notices(), /would take 24 bytes, not 32: d, n, p, c/);

    await frame.getByLabel('Compare with').selectOption('i386-linux');
    await becomes(rows, ['c char 0 1 1 0 1 1', 'd≠ double 8 8 8 4 8 4', 'n≠ long 16 8 8 12 4 4', 'p≠ P 24 4 2 16 4 2']);
    assert.deepEqual(await frame.locator('[data-member=d] mark').allTextContents(), ['8', '8', '4', '4']);

    await frame.getByLabel('Compare with').selectOption('nothing');
    await frame.getByTitle('Show the layout of p').click();
    await becomes(rows, ['x short 0 2 2', 'y short 2 2 2']);
    await frame.getByRole('button', { name: 'y', exact: true }).click();
    await becomes(() => editor.statusBar(), /Ln 1, Col 21/);
  });

  it('shows a stream with its rules and the offsets that are known', async () => {
    editor.workspace.write(
      'log.h',
      'struct P { char x; short y; };\nstruct Log { char n; P points[n]; [[binlens::when(n > 1)]] cstring note; };\n',
    );
    const { frame } = await HexView.open(editor, 'log.bin', Buffer.alloc(4));
    await applyStruct(editor, 'log.h', 'Log');
    await frame.getByRole('tab', { name: 'Layout' }).click();
    const cells = () => frame.locator('.members tbody tr > *').allTextContents();
    await becomes(cells, [
      ...['n', '0', '1', 'char'],
      ...['points', '1', 'varies', 'P[n]'],
      ...['note', 'varies', 'varies', 'cstringwhen(n > 1)'],
    ]);
    assert.match(await frame.locator('.facts').innerText(), /a stream of separate writes/);
    await frame.getByTitle('Show the layout of points').click();
    await becomes(() => frame.locator('.layout-kind').innerText(), 'This is laid out as the compiler does.');
  });
});
