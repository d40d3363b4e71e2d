import assert from 'node:assert/strict';
import { renameSync } from 'node:fs';
import { counting, hex } from './harness/bytes';
import { exportTo, run, viewAs } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { StructureTree, TypeBar } from './harness/panels';
import { useEditor } from './harness/shared-editor';

describe('opening a file', () => {
  const editor = useEditor();
  const isInBinlens = (label: string) => becomes(() => editor.activeTab(), { label, viewType: 'binlens.editor' });

  async function openAsText(name: string) {
    editor.workspace.write(name, 'plain text');
    await editor.open(name);
    assert.deepEqual(await editor.activeTab(), { label: name });
  }

  it('leaves other files to the text editor until the command asks', async () => {
    await openAsText('command.txt');
    await run(editor, 'Open in Binlens');
    await isInBinlens('command.txt');
  });

  it('is offered by Reopen With', async () => {
    await openAsText('reopen.txt');
    await editor.palette('View: Reopen Editor With');
    await editor.quickInput.pick('Binlens');
    await isInBinlens('reopen.txt');
  });

  it("is offered in the Explorer's menu", async () => {
    await openAsText('explorer.txt');
    await editor.execute('workbench.files.action.showActiveFileInExplorer');
    await editor.page.getByRole('treeitem', { name: 'explorer.txt' }).click({ button: 'right' });
    await editor.menu('Open in Binlens');
    await isInBinlens('explorer.txt');
  });

  it('gives split views their own cursors and one type', async () => {
    const left = await HexView.open(editor, 'split.bin', counting(64));
    await editor.palette('View: Split Editor Right');
    const right = await HexView.of(editor, 1);
    await right.painted();
    await run(editor, 'Go to Offset', '32');
    await becomes(() => right.cursor(), 32);
    await viewAs(editor, 'u32');
    await becomes(() => new TypeBar(left).type(), 'u32');
    assert.equal(await left.cursor(), 0);
    await left.click(2);
    await becomes(() => editor.statusBar(), /Offset 0x2\b/);
  });

  it('keeps its place behind another tab', async () => {
    await (await HexView.open(editor, 'behind.bin', counting(50_000))).press('Control+End');
    await becomes(() => editor.statusBar(), /Offset 0xC34F/);
    await openAsText('front.txt');
    const view = await HexView.open(editor, 'behind.bin');
    await becomes(async () => [await view.cursor(), (await view.lastRow()).offset], [49_999, '0000C340']);
  });

  it('holds no handle while idle', async () => {
    await HexView.open(editor, 'idle.bin', counting(64));
    const countHandles = (_: unknown, path: string) => {
      const fs = process.getBuiltinModule('fs');
      const identity = (path: string) => {
        const stats = fs.statSync(path, { throwIfNoEntry: false });
        return `${stats?.dev}:${stats?.ino}`;
      };
      const own = fs.openSync(path, 'r');
      const handles = fs
        .readdirSync('/dev/fd')
        .filter((fd) => identity(`/dev/fd/${fd}`) === identity(`/dev/fd/${own}`));
      fs.closeSync(own);
      return handles.length;
    };
    // The one is the count's own, which shows that it sees them.
    await becomes(() => editor.host.call(countHandles, editor.workspace.path('idle.bin')), 1);
  });

  describe('of another scheme', () => {
    // Each file claims the size that its name gives.
    before(() =>
      editor.host.call(({ workspace, EventEmitter, FileType }) => {
        const refuse = () => Promise.reject(new Error('Not supported.'));
        const provider = {
          readDirectory: refuse,
          createDirectory: refuse,
          writeFile: refuse,
          delete: refuse,
          rename: refuse,
          onDidChangeFile: new EventEmitter<never>().event,
          watch: () => ({ dispose() {} }),
          stat: ({ path }: { path: string }) => ({
            type: FileType.File,
            ctime: 0,
            mtime: 0,
            size: parseInt(path.slice(1)),
          }),
          readFile: () => new Uint8Array([0xca, 0xfe]),
        };
        workspace.registerFileSystemProvider('memory', provider, { isReadonly: true });
      }),
    );

    async function open(uri: string) {
      await editor.host.call(({ commands, Uri }, uri) => commands.executeCommand('vscode.open', Uri.parse(uri)), uri);
      return HexView.of(editor);
    }

    it('shows and exports its bytes', async () => {
      const view = await open('memory:/2.bin');
      await becomes(async () => (await view.firstRow()).hex, 'CA FE');
      await view.press('Control+a');
      assert.deepEqual(await exportTo(editor, 'memory.out', 'Export Selection as Raw Bytes'), hex('CAFE'));
    });

    it('names the limit of its size', async () => {
      const view = await open(`memory:/${2 ** 30}.bin`);
      await becomes(() => view.notices(), /1 GiB.*limit.*256 MiB/);
    });
  });
});

describe('a file that a program changes', () => {
  const editor = useEditor();

  const CHANGES: Record<string, (name: string) => void> = {
    'is rewritten': (name) => editor.workspace.write(name, Buffer.alloc(8000, 7)),
    shrinks: (name) => editor.workspace.write(name, Buffer.alloc(6000, 7)),
    'is replaced by rename': (name) => {
      editor.workspace.write('next.tmp', Buffer.alloc(8000, 7));
      renameSync(editor.workspace.path('next.tmp'), editor.workspace.path(name));
    },
  };

  for (const [what, change] of Object.entries(CHANGES)) {
    it(`keeps its place and type when it ${what}`, async () => {
      const view = await HexView.open(editor, `${what}.bin`, Buffer.alloc(8000, 1));
      const tree = new StructureTree(view);
      await viewAs(editor, 'u16');
      await run(editor, 'Go to Offset', '4000');
      await becomes(() => tree.values('[2000]'), [String(0x0101)]);
      const { offset } = await view.firstRow();

      change(`${what}.bin`);
      await becomes(() => tree.values('[2000]'), [String(0x0707)]);
      await becomes(async () => (await view.firstRow()).hex, /^07 07/);
      assert.deepEqual([await view.cursor(), (await view.firstRow()).offset], [4000, offset]);
    });
  }

  it('shows the new end when it shrinks past the cursor', async () => {
    const view = await HexView.open(editor, 'cut.bin', counting(50_000));
    await view.press('Control+End');
    editor.workspace.write('cut.bin', 'short');
    await becomes(async () => (await view.rows()).map(({ text }) => text), ['short']);
    await becomes(() => editor.statusBar(), /Offset 0x4\b/);
  });
});
