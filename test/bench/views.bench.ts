import { appendFileSync } from 'node:fs';
import { ensureTools } from '../../scripts/setup/system-packages.mjs';
import { ChartView } from '../e2e/harness/charts';
import { run, viewAs } from '../e2e/harness/commands';
import { withEditor, type Editor } from '../e2e/harness/editor';
import { becomes } from '../e2e/harness/eventually';
import { HexView } from '../e2e/harness/hex-view';
import { median, scaled, type Benchmark, type Figure } from './measure';

const BLOCK = Float32Array.from({ length: 2 ** 20 }, (_, i) => Math.sin(i / 1000) + (i % 97) / 97);
const BLOCKS = scaled(2 ** 30 / BLOCK.byteLength);
const ROUNDS = 5;

/** Milliseconds from the page's next `event` to the end of the first frame in which `selector` finds `text`. */
async function timer(view: HexView, event: string, selector: string, text = '') {
  const timed = await view.grid.evaluateHandle(
    (_, [event, selector, text]) => ({
      result: new Promise<number>((resolve) => {
        const watch = (since: number) =>
          requestAnimationFrame(() => {
            const found = [...document.querySelectorAll(selector)].some((each) => each.textContent!.includes(text));
            if (found) setTimeout(() => resolve(performance.now() - since));
            else watch(since);
          });
        addEventListener(event, ({ timeStamp }) => watch(timeStamp), { once: true, capture: true });
      }),
    }),
    [event, selector, text],
  );
  return () => timed.evaluate(({ result }) => result);
}

/** The longest wait of a 1 ms timer in the extension host during `work`. */
async function longestBlock(editor: Editor, work: () => Promise<void>) {
  await editor.host.call(() => {
    const watch = { last: performance.now(), longest: 0 };
    const timer = setInterval(() => {
      watch.longest = Math.max(watch.longest, performance.now() - watch.last);
      watch.last = performance.now();
    }, 1);
    Object.assign(globalThis, { blockWatch: { watch, timer } });
  });
  await work();
  return editor.host.call(() => {
    const { watch, timer } = Reflect.get(globalThis, 'blockWatch');
    clearInterval(timer);
    return watch.longest as number;
  });
}

async function chartFigures(editor: Editor): Promise<Figure[]> {
  editor.workspace.write('signal.bin', '');
  for (let i = 0; i < BLOCKS; i++) appendFileSync(editor.workspace.path('signal.bin'), BLOCK);
  const view = await HexView.open(editor, 'signal.bin');
  await viewAs(editor, 'f32');
  await run(editor, 'Show Table');
  const tab = (name: string) => view.frame.getByRole('tab', { name }).click();
  const times = { first: NaN, whole: NaN, statistics: NaN };
  const block = await longestBlock(editor, async () => {
    const first = await timer(view, 'pointerup', '.plot canvas');
    const whole = await timer(view, 'pointerup', '.plot:has(canvas) [aria-busy=false]');
    await tab('Plot');
    Object.assign(times, { first: await first(), whole: await whole() });
    const statistics = await timer(view, 'pointerup', '.statistics[aria-busy=false] button');
    await tab('Statistics');
    times.statistics = await statistics();
  });
  const statistics = await ChartView.show(editor, view, 'Statistics');
  await becomes(async () => (await statistics.rows())[0][1], (BLOCKS * BLOCK.length).toLocaleString('en-US'));
  return [
    { name: 'First picture of a 1 GiB plot', unit: 'ms', value: times.first, target: { value: 1000 } },
    { name: 'Exact picture of a 1 GiB plot', unit: 'ms', value: times.whole },
    { name: 'Statistics view of 1 GiB', unit: 'ms', value: times.statistics },
    {
      name: 'Longest block of the extension host, plot and statistics',
      unit: 'ms',
      value: block,
      target: { value: 50 },
    },
  ];
}

/** From the page's being told of the jump to the frame that has the value. Each round lands on unread bytes. */
async function farElementFigure(editor: Editor): Promise<Figure> {
  const { workspace } = editor;
  const places = Array.from({ length: ROUNDS }, (_, round) => 1e9 + round * 1e6);
  workspace.writeSparse('far.bin', 4 * places[0]);
  for (const round of places.keys()) {
    appendFileSync(workspace.path('far.bin'), new Uint32Array(1e6).fill(7_654_320 + round, 0, 1));
  }
  const view = await HexView.open(editor, 'far.bin');
  await viewAs(editor, 'u32');
  await run(editor, 'Show Table');
  const samples = [];
  for (const [round, place] of places.entries()) {
    await run(editor, 'Go to Offset');
    const shown = await timer(view, 'message', '[role=tabpanel][aria-label=Table]', String(7_654_320 + round));
    await editor.quickInput.answer(String(4 * place));
    samples.push(await shown());
  }
  return { name: 'Element 1,000,000,000 in the table', unit: 'ms', value: median(samples), target: { value: 100 } };
}

export default (() => {
  ensureTools(['chromium']);
  return withEditor(async (editor) => {
    const charts = await chartFigures(editor);
    await editor.reset();
    return [...charts, await farElementFigure(editor)];
  });
}) satisfies Benchmark;
