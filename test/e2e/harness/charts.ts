import { run } from './commands';
import type { Editor } from './editor';
import type { HexView } from './hex-view';

/** The Plot, Image or Statistics view, whichever shows. */
export class ChartView {
  private constructor(private readonly view: HexView) {}

  static async show(editor: Editor, view: HexView, name: 'Plot' | 'Image' | 'Statistics') {
    await run(editor, `Show ${name}`);
    await view.frame.getByRole('tabpanel', { name }).waitFor();
    return new ChartView(view);
  }

  private get panel() {
    return this.view.frame.getByRole('tabpanel', { name: /^(Plot|Image|Statistics)$/ });
  }

  get surface() {
    return this.panel.getByRole('application');
  }

  async settled() {
    await this.panel.locator('canvas, table').waitFor();
    await this.panel.locator('[aria-busy=false]').waitFor();
  }

  readout() {
    return this.panel.locator('.pointed').textContent();
  }

  click(button: string) {
    return this.panel.getByRole('button', { name: button, exact: true }).click();
  }

  async enter(box: string, text: string) {
    const input = this.panel.getByRole('textbox', { name: box, exact: true });
    await input.fill(text);
    await input.press('Enter');
  }

  /** The texts of the statistics of each field. */
  rows() {
    return this.panel
      .locator('tbody tr')
      .evaluateAll((rows) => rows.map((row) => [...row.children].map((cell) => cell.textContent!.trim())));
  }

  /** A place in the plot, from 0 to 1 rightwards and downwards. */
  async share(across: number, down: number) {
    const { width, height } = (await this.surface.boundingBox())!;
    return { position: { x: across * width, y: down * height } };
  }

  /** The middle of a pixel of the image. */
  async pixel(x: number, y: number) {
    const camera = JSON.parse((await this.surface.getAttribute('data-camera'))!);
    const [width, height] = await this.surface.evaluate((area) => [area.clientWidth, area.clientHeight]);
    const along = (at: number, middle: number, room: number) =>
      Math.round(room / 2 - middle * camera.scale) + Math.floor((at + 0.5) * camera.scale);
    return { position: { x: along(x, camera.x, width), y: along(y, camera.y, height) } };
  }

  async colourOf(x: number, y: number) {
    return this.panel
      .locator('canvas')
      .evaluate(
        (canvas: HTMLCanvasElement, { x, y }) => [...canvas.getContext('2d')!.getImageData(x, y, 1, 1).data],
        (await this.pixel(x, y)).position,
      );
  }

  /** Where the plot's canvas has colour in the top quarter of its frame, from 0 to 1 rightwards. */
  async peaks() {
    const [area, drawn] = [(await this.surface.boundingBox())!, (await this.panel.locator('canvas').boundingBox())!];
    const frame = [area.x - drawn.x, area.y - drawn.y, area.width, area.height].map(Math.round);
    return this.panel.locator('canvas').evaluate((canvas: HTMLCanvasElement, [left, top, width, height]) => {
      const { data } = canvas.getContext('2d')!.getImageData(left, top, width, height / 4);
      const columns = new Set<number>();
      for (let at = 0; at < data.length; at += 4) {
        if (data[at + 3] > 64 && Math.abs(data[at + 2] - data[at]) > 80) columns.add(((at / 4) % width) / width);
      }
      return [...columns];
    }, frame);
  }
}
