import { setTimeout as pause } from 'node:timers/promises';
import type { Locator } from 'playwright-core';
import { scaled } from './measure';

const FRAME_MS = 1000 / 60;

/** Milliseconds from each PageDown, or other key, to the end of the first frame that has painted after it, if `mark` names a paint. */
export async function timePageDowns(
  target: Locator,
  mark?: string,
  goesOn = (presses: number) => presses < Math.max(20, scaled(200)),
  keyOf: (press: number) => string = () => 'PageDown',
) {
  await target.click();
  const timer = await target.evaluateHandle((_, mark) => {
    const frameEnd = () =>
      new Promise((resolve) => {
        const channel = new MessageChannel();
        channel.port1.onmessage = resolve;
        requestAnimationFrame(() => channel.port2.postMessage(0));
      });
    const paintedSince = (time: number) => !mark || performance.getEntriesByName(mark).some((m) => m.startTime > time);
    const timer = { last: Promise.resolve(NaN) };
    const time = async (pressed: number) => {
      const handled = performance.now();
      do await frameEnd();
      while (!paintedSince(handled));
      return performance.now() - pressed;
    };
    addEventListener('keydown', ({ timeStamp }) => (timer.last = time(timeStamp)), true);
    return timer;
  }, mark);

  const samples = [];
  for (let press = 0; goesOn(press); press++) {
    // A user's keys fall anywhere in a frame: the golden ratio spreads these evenly over one.
    await pause(FRAME_MS * (2 + ((press * 0.618) % 1)));
    await target.page().keyboard.press(keyOf(press));
    samples.push(await timer.evaluate(({ last }) => last));
  }
  return samples;
}
