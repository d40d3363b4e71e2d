import type { FrameLocator } from 'playwright-core';
import { cellLeft, cellWidth, type Geometry } from '../../../media/grid/geometry';
import type { Pane } from '../../../src/protocol';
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
    return this.frame.getByRole('grid', { name: /^Bytes of/ });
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

  /** The middle of a visible byte in the page's pixels. `index` counts from the first byte in view. */
  async pointOf(index: number, pane: Pane = 'hex') {
    const geometry: Geometry = JSON.parse((await this.grid.getAttribute('data-geometry'))!);
    const { x, y } = (await this.grid.locator('canvas').boundingBox())!;
    const [row, column] = [Math.floor(index / geometry.bytesPerRow), index % geometry.bytesPerRow];
    const left = cellLeft(geometry, pane, column) + cellWidth(geometry, pane) / 2;
    return [x + left, y + (row + 1.5) * geometry.rowHeight] as const;
  }

  async click(index: number, pane: Pane = 'hex', button: 'left' | 'right' = 'left') {
    await this.grid.page().mouse.click(...(await this.pointOf(index, pane)), { button });
  }

  async drag(from: number, to: number, pane: Pane = 'hex') {
    const { mouse } = this.grid.page();
    await mouse.move(...(await this.pointOf(from, pane)));
    await mouse.down();
    await mouse.move(...(await this.pointOf(to, pane)), { steps: 3 });
    await mouse.up();
  }

  /** The colours of the canvas across a visible byte's hex cell, along its top edge, which no digit reaches. */
  async background(index: number) {
    const [x, y] = await this.pointOf(index);
    const canvas = this.grid.locator('canvas');
    const box = (await canvas.boundingBox())!;
    const { rowHeight }: Geometry = JSON.parse((await this.grid.getAttribute('data-geometry'))!);
    return canvas.evaluate(
      (canvas: HTMLCanvasElement, [x, y]) => {
        const pixels = new Uint32Array(canvas.getContext('2d')!.getImageData(x - 6, y, 12, 1).data.buffer);
        return [...new Set(pixels)].sort();
      },
      [Math.round(x - box.x), Math.round(y - box.y - rowHeight / 2 + 2)],
    );
  }

  async notices() {
    return (await this.frame.locator('.notice').allInnerTexts()).join('\n');
  }
}
