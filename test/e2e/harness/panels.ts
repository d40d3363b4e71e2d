import type { HexView } from './hex-view';

export class Inspector {
  constructor(private readonly view: HexView) {}

  row(id: string) {
    return this.view.frame.locator(`.inspector [data-reading="${id}"]`);
  }

  /** The values of the readings with these ids. */
  values(...ids: string[]) {
    return Promise.all(ids.map((id) => this.row(id).locator('.value').textContent()));
  }

  setOrder(order: 'LE' | 'BE') {
    return this.view.frame.locator('.inspector').getByRole('button', { name: order, exact: true }).click();
  }
}

export class StructureTree {
  constructor(private readonly view: HexView) {}

  /** The row at a path such as `[1].pos.x`. */
  row(path: string) {
    return this.view.frame.locator(`[role=treeitem][data-path="${path}"]`);
  }

  /** The values at these paths, which must be in view. */
  values(...paths: string[]) {
    return Promise.all(paths.map((path) => this.row(path).locator('.value').textContent()));
  }

  /** What the top row says of the whole, such as `3 elements`. */
  summary() {
    return this.row('').locator('.value').textContent();
  }

  selected() {
    return this.view.frame.getByRole('treeitem', { selected: true }).getAttribute('data-path');
  }

  async expand(path: string) {
    if ((await this.row(path).getAttribute('aria-expanded')) === 'false')
      await this.row(path).locator('.twistie').click();
  }
}

export class TypeBar {
  constructor(private readonly view: HexView) {}

  private get bar() {
    return this.view.frame.locator('.type-bar');
  }

  /** The applied type's name, or undefined. */
  async type() {
    return (await this.bar.locator('.applied .name').allTextContents()).at(0);
  }

  async enter(box: 'at' | 'count', text: string) {
    const input = this.bar.getByRole('textbox', { name: box, exact: true });
    await input.fill(text);
    await input.press('Enter');
  }

  click(button: string) {
    return this.bar.getByRole('button', { name: button, exact: true }).click();
  }
}
