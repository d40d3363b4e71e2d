import type { FrameLocator } from 'playwright-core';
import type { Editor } from './editor';

/** One Binlens editor's grid and notices. Each panel has a file of its own that takes this. */
export class HexView {
  constructor(readonly frame: FrameLocator) {}

  /** The view in the active editor group, or in the group at this index. */
  static async of(editor: Editor, group?: number) {
    return new HexView(await editor.webview(group));
  }

  /** Opens a file of the workspace, after writing `content` to it if given, and waits for its first bytes. */
  static async open(editor: Editor, name: string, content?: string | Uint8Array) {
    if (content !== undefined) editor.workspace.write(name, content);
    await editor.open(name);
    const view = await HexView.of(editor);
    await view.painted();
    return view;
  }

  get grid() {
    return this.frame.getByRole('grid');
  }

  async painted() {
    await this.grid
      .locator('[role=gridcell]', { hasText: /^[0-9A-F]{2}/i })
      .first()
      .waitFor({ state: 'attached' });
  }

  /** The rows in view. */
  rows() {
    return this.grid.locator('[role=row]').evaluateAll((rows) =>
      rows.map((row) => {
        const [offset, hex, text] = [...row.children].map((cell) => cell.textContent!);
        return { offset, hex, text };
      }),
    );
  }

  async firstRow() {
    return (await this.rows())[0];
  }

  async lastRow() {
    return (await this.rows()).at(-1)!;
  }

  selection() {
    return this.grid.evaluate(({ dataset }) => ({ anchor: Number(dataset.anchor), cursor: Number(dataset.cursor) }));
  }

  async cursor() {
    return (await this.selection()).cursor;
  }

  /** Presses keys with the focus on the grid. */
  async press(...keys: string[]) {
    for (const key of keys) await this.grid.press(key);
  }

  async notices() {
    return (await this.frame.locator('.notice').allInnerTexts()).join('\n');
  }
}
