import type { HexView } from './hex-view';

export class TableView {
  constructor(private readonly view: HexView) {}

  get grid() {
    return this.view.frame.getByRole('grid', { name: /^Table of/ });
  }

  get panel() {
    return this.view.frame.getByRole('region', { name: 'Data panel' });
  }

  /** The headings and then the rows in view, each led by its index and cut to `columns` cells. */
  rows(count: number, columns: number) {
    return this.grid
      .locator('[role=row]')
      .evaluateAll(
        (rows, [count, columns]) =>
          rows
            .slice(0, count + 1)
            .map((row) => [...row.children].slice(0, columns + 1).map((cell) => cell.textContent)),
        [count, columns],
      );
  }

  /** The texts of the selected cells in view. */
  selected() {
    return this.grid.locator('[aria-selected=true]').allTextContents();
  }

  async press(...keys: string[]) {
    for (const key of keys) await this.grid.press(key);
  }

  /** Counted from the first cell in view; -1 is a heading. */
  async click(row: number, column: number, ...modifiers: ('Shift' | 'Control')[]) {
    const { rowHeight, lefts } = JSON.parse((await this.grid.getAttribute('data-geometry'))!);
    await this.grid.click({ position: { x: (lefts[column] ?? 0) + 5, y: (row + 1.5) * rowHeight }, modifiers });
  }

  async enter(box: string, text: string) {
    const input = this.panel.getByRole('textbox', { name: box });
    await input.fill(text);
    await input.press('Enter');
  }

  button(name: string) {
    return this.panel.getByRole('button', { name, exact: true });
  }
}
