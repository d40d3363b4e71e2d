import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { applyStruct } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { StructureTree } from './harness/panels';
import { useEditor } from './harness/shared-editor';

/** Each byte is its own offset. */
const counting = (length: number) => Uint8Array.from({ length }, (_, i) => i);

describe('headers', () => {
  const editor = useEditor();
  beforeEach(() => editor.configure({ 'binlens.abi': 'x86_64-linux', 'files.autoSave': 'off' }));
  afterEach(() => {
    for (const name of ['build', '.vscode/c_cpp_properties.json']) {
      rmSync(editor.workspace.path(name), { recursive: true, force: true });
    }
  });

  const problems = () =>
    editor.host.call(({ languages, workspace }) =>
      languages
        .getDiagnostics()
        .flatMap(([uri, all]) =>
          all
            .filter(({ source }) => source === 'Binlens')
            .map(({ range: { start }, message }) =>
              [workspace.asRelativePath(uri), start.line + 1, start.character + 1, ` ${message}`].join(':'),
            ),
        ),
    );

  /** Changes a file's text in the editor, and does not save it. */
  const type = (name: string, before: string, after: string) =>
    editor.host.call(
      async ({ workspace, WorkspaceEdit, Range }, path, before, after) => {
        const text = await workspace.openTextDocument(path);
        const at = text.getText().indexOf(before);
        const edit = new WorkspaceEdit();
        edit.replace(text.uri, new Range(text.positionAt(at), text.positionAt(at + before.length)), after);
        await workspace.applyEdit(edit);
      },
      editor.workspace.path(name),
      before,
      after,
    );

  const putCursor = (name: string, word: string) =>
    editor.host.call(
      async ({ window, workspace, Range }, path, word) => {
        const text = await workspace.openTextDocument(path);
        const at = text.positionAt(text.getText().indexOf(word));
        await window.showTextDocument(text, { viewColumn: 1, selection: new Range(at, at) });
      },
      editor.workspace.path(name),
      word,
    );

  async function openAs(name: string, size: number, header: string, struct: string) {
    const view = await HexView.open(editor, name, counting(size));
    await applyStruct(editor, header, struct);
    return { view, tree: new StructureTree(view) };
  }

  it('follows unsaved edits and the disk, and keeps the last good layout while the header is broken', async () => {
    editor.workspace.write('sizes.h', '#define SKIP 1\n');
    editor.workspace.write('live.h', '#include "sizes.h"\nstruct Live { char skip[SKIP]; unsigned char v; };\n');
    await editor.open('live.h');
    await editor.open('sizes.h');
    await editor.execute('workbench.action.newGroupRight');
    const { view, tree } = await openAs('live.bin', 24, 'live.h', 'Live');
    const value = async () => (await tree.values('[0].v'))[0];
    await becomes(value, '1');

    await type('live.h', '[SKIP]', '[SKIP + 2]');
    await becomes(value, '3');
    editor.workspace.write('sizes.h', '#define SKIP 3\n');
    await becomes(value, '5');

    await type('live.h', 'unsigned char', 'Byte');
    await becomes(() => view.notices(), /Stale:.*Live cannot be laid out.*Byte/s);
    await becomes(problems, /^live\.h:2:\d+: .*Byte/);
    assert.equal(await value(), '5');

    await type('live.h', 'Byte', 'unsigned char u,');
    await becomes(value, '6');
    assert.doesNotMatch(await view.notices(), /Stale/);
    await becomes(problems, []);
  });

  it('lists the problems of a header only while it is in use', async () => {
    editor.workspace.write('faulty.h', 'struct Good { char c; };\n  #error no board\n');
    await openAs('faulty.bin', 4, 'faulty.h', 'Good');
    await becomes(problems, /^faulty\.h:2:[34]: .*no board[^,]*$/);
    await editor.palette('Binlens: Remove Type');
    await becomes(problems, []);
  });

  it('takes include paths and defines from the project and the settings', async () => {
    const { workspace } = editor;
    workspace.write('lib/deep/unit.h', 'typedef char unit;\n');
    workspace.write('other/unit.h', 'typedef short unit;\n');
    workspace.write('src/built.h', '#include <unit.h>\nstruct Built { unit skip[N]; unsigned char v; };\n');
    workspace.write(
      '.vscode/c_cpp_properties.json',
      '// ours\n{ "configurations": [{ "includePath": ["${workspaceFolder}/lib/**"], "defines": ["N=2"], }] }',
    );
    const { tree } = await openAs('built.bin', 64, 'built.h', 'Built');
    const value = async () => (await tree.values('[0].v'))[0];
    await becomes(value, '2');

    const entry = { directory: workspace.path('build'), file: '../src/main.c', command: 'cc -I../other -DN=3 -c x' };
    workspace.write('build/compile_commands.json', JSON.stringify([entry]));
    await becomes(value, '6');
    await editor.configure({ 'binlens.defines': ['N=5'] });
    await becomes(value, '10');
    await editor.configure({ 'binlens.includePaths': ['lib/deep'] });
    await becomes(value, '5');

    workspace.write('build/compile_commands.json', '[\n  { "file" 1 }]');
    await becomes(problems, /^build\/compile_commands\.json:2:12: .*not valid JSON: colon expected/);
    assert.equal(await value(), '5');
  });

  it('names the packing under which the file divides, and remembers it', async () => {
    editor.workspace.write('tight.h', 'struct Tight { char c; double d; unsigned char v; };\n');
    const { view, tree } = await openAs('tight.bin', 70, 'tight.h', 'Tight');
    await becomes(() => view.notices(), /7 × 10 bytes on x86_64-linux, pack\(1\)/);
    await view.frame.getByRole('button', { name: 'x86_64-linux, pack(1)' }).click();
    await becomes(() => tree.values('[0].v'), ['9']);

    await editor.execute('workbench.action.closeAllEditors');
    const again = new StructureTree(await HexView.open(editor, 'tight.bin'));
    await becomes(() => again.values('[0].v'), ['9']);
    await again.row('[0].v').click({ button: 'right' });
    await editor.menu('Go to Declaration');
    await becomes(() => editor.statusBar(), /Ln 1, Col 48/);
  });

  it('takes a packing from an association', async () => {
    editor.workspace.write('paired.h', 'struct Paired { char c; int n; unsigned char v; };\n');
    await editor.configure({
      'binlens.associations': { 'paired.bin': { type: 'Paired', header: 'paired.h', pack: 2 } },
    });
    const tree = new StructureTree(await HexView.open(editor, 'paired.bin', counting(16)));
    await becomes(() => tree.values('[0].v'), ['6']);
  });

  it('shows the layout of the struct under the cursor, with no binary open', async () => {
    editor.workspace.write('shapes.h', '// Shapes\nstruct A { char c; long n; };\ntypedef struct { short s; } B;\n');
    await putCursor('shapes.h', 'long');
    await editor.palette('Binlens: Show Struct Layout');
    const page = await editor.webview(1);
    const rows = async () =>
      (await page.locator('.members tbody tr').allInnerTexts()).map((row) => row.trim().replace(/\s+/g, ' '));
    await becomes(rows, ['c char 0 1 1', 'hole 1 7', 'n long 8 8 8']);

    await type('shapes.h', 'long', 'int');
    await becomes(rows, ['c char 0 1 1', 'hole 1 3', 'n int 4 4 4']);
    await type('shapes.h', 'int', 'Int');
    await becomes(() => page.locator('.notice.warning').allTextContents(), /Stale:.*Int/);
    assert.equal((await rows())[2], 'n int 4 4 4');

    await putCursor('shapes.h', 'Shapes');
    await editor.palette('Binlens: Show Struct Layout');
    await editor.quickInput.pick('B');
    await becomes(rows, ['s short 0 2 2']);
  });

  it('tells size, offset and padding in a hover, unless that is turned off', async () => {
    editor.workspace.write('hovered.cpp', 'namespace n { struct __S__ { char c; double d; short tail; }; }\n');
    const hover = async (word: string) => {
      await putCursor('hovered.cpp', word);
      await editor.execute('editor.action.showHover');
      return (await editor.page.locator('.monaco-hover:visible p').allInnerTexts()).join(' | ');
    };
    await becomes(
      () => hover('__S__'),
      /^n::__S__: size 24 bytes, alignment 8, padding 13 bytes \(6 bytes at the end\)/,
    );
    await editor.press('Escape');
    await becomes(() => hover('tail'), /offset 16 \(0x10\), size 2 bytes, alignment 2, then 6 bytes of padding/);

    const count = () =>
      editor.host.call(async ({ commands, window }) => {
        const { document, selection } = window.activeTextEditor!;
        return (await commands.executeCommand<[]>('vscode.executeHoverProvider', document.uri, selection.active))
          .length;
      });
    assert.equal(await count(), 1);
    await editor.configure({ 'binlens.hover': false });
    await becomes(count, 0);
  });
});
