import assert from 'node:assert/strict';
import { ChartView } from './harness/charts';
import { applyStruct, run, viewAs } from './harness/commands';
import { becomes, eventually } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { useEditor } from './harness/shared-editor';

const bytesOf = (values) => new Uint8Array(values.buffer);

describe('plot, image and statistics', () => {
  const editor = useEditor();

  it('plots one spike among ten million floats, selects it, and zooms to its neighbours', async () => {
    const values = new Float32Array(10_000_000).map((_, i) => (i % 8) / 8);
    const spike = 7_004_321;
    values[spike] = 99.5;
    const view = await HexView.open(editor, 'spike.bin', bytesOf(values));
    await viewAs(editor, 'f32');
    const plot = await ChartView.show(editor, view, 'Plot');
    await plot.settled();
    await eventually(async () => {
      const peaks = await plot.peaks();
      assert.ok(peaks.length > 0 && peaks.every((at) => Math.abs(at - 0.7) < 0.005), `peaks at ${peaks}`);
    });

    await plot.surface.click(await plot.share(0.7, 0.1));
    await becomes(() => view.selection(), { cursor: spike * 4, anchor: spike * 4 + 3 });
    for (let i = 0; i < 21; i++) await plot.surface.press('+');
    await becomes(() => plot.surface.getAttribute('aria-label'), /values 7,004,3[12]\d to 7,004,32\d\./);
    await plot.surface.press('ArrowRight');
    await plot.surface.press('ArrowRight');
    await becomes(() => plot.readout(), `[${spike + 2}] = 0.375`);

    await run(editor, 'Go to Offset', '20');
    await becomes(() => plot.readout(), '[5] = 0.625');
    await becomes(() => plot.surface.getAttribute('aria-label'), /values [2-5] to [5-8]\./);

    await plot.click('Histogram');
    await plot.click('Count All');
    await plot.settled();
    await plot.surface.click(await plot.share(0.996, 0.5));
    await becomes(() => plot.readout(), '98.505 to 99.5: 1 value');
    await becomes(() => view.cursor(), spike * 4);
  });

  it('shows 640 x 480 bytes as a grey image that shares the selection', async () => {
    const grey = (x, y) => (x * 7 + y * 3) % 256;
    const pixels = new Uint8Array(640 * 480).map((_, i) => grey(i % 640, Math.floor(i / 640)));
    const view = await HexView.open(editor, 'grey.bin', pixels);
    await viewAs(editor, 'u8');
    const image = await ChartView.show(editor, view, 'Image');
    await becomes(() => image.surface.getAttribute('aria-label'), /640 by 480/);
    await image.surface.press('1');
    await image.surface.press('+');
    await run(editor, 'Go to Offset', String(400 * 640 + 500));
    await becomes(() => image.readout(), `x 500, y 400: ${grey(500, 400)}`);
    for (const [x, y] of [
      [510, 405],
      [511, 405],
      [480, 390],
    ]) {
      await becomes(() => image.colourOf(x, y), [grey(x, y), grey(x, y), grey(x, y), 255]);
    }

    await image.surface.hover(await image.pixel(490, 395));
    await becomes(() => image.readout(), `x 490, y 395: ${grey(490, 395)}`);
    await image.surface.click(await image.pixel(490, 395));
    await becomes(() => view.cursor(), 395 * 640 + 490);
    await image.enter('to', '510');
    const half = Math.round(grey(510, 404) / 2);
    await becomes(() => image.colourOf(510, 404), [half, half, half, 255]);
  });

  it('gives the statistics of each field, goes to the least value and to each NaN, and follows the file', async () => {
    editor.workspace.write('reading.h', 'struct Reading { float level; float time; };');
    const readings = (...levels) => bytesOf(Float32Array.from(levels.flatMap((level, i) => [level, i])));
    const view = await HexView.open(editor, 'levels.bin', readings(4, NaN, 9, 2, 4, Infinity, 4, 5, NaN, 5, 7));
    await applyStruct(editor, 'reading.h', 'Reading');
    const statistics = await ChartView.show(editor, view, 'Statistics');
    await becomes(
      () => statistics.rows(),
      [
        ['level', '11', '2 [3].level', '9 [2].level', '5', '2', '2 Go to Next NaN', '1'],
        ['time', '11', '0 [0].time', '10 [10].time', '5', '3.16227766', '0', '0'],
      ],
    );
    await statistics.click('2');
    await becomes(() => view.selection(), { cursor: 24, anchor: 27 });
    for (const element of [8, 1]) {
      await statistics.click('Go to Next NaN');
      await becomes(() => view.cursor(), element * 8);
    }

    await run(editor, 'Select Range', '16..32');
    await statistics.click('Selection');
    await becomes(
      async () => (await statistics.rows())[0].slice(1, 6),
      ['2', '2 [3].level', '9 [2].level', '5.5', '3.5'],
    );
    await statistics.click('All');
    editor.workspace.write('levels.bin', readings(1, NaN, 3, 3));
    await becomes(async () => (await statistics.rows())[0].slice(1, 4), ['4', '1 [0].level', '3 [2].level']);

    const image = await ChartView.show(editor, view, 'Image');
    await becomes(() => image.colourOf(1, 0), [255, 0, 255, 255]);
    await becomes(() => image.colourOf(0, 1), [255, 255, 255, 255]);
  });
});
