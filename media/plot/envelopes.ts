import { lengthOf, type Range } from '../../src/core/bytes/range';
import type { Envelope } from '../../src/core/jobs/numbers/answers';
import type { Series } from '../../src/core/values/series';
import type { Task } from '../charts/work';
import { ask } from '../host';

/** How many values are read between one picture and the next. */
const SLICE_VALUES = 2 ** 25;

/** Shows a sample at once, then replaces it from left to right with the true least and greatest of each bucket. */
export async function readEnvelopes(
  all: readonly Series[],
  span: Range | undefined,
  buckets: number,
  task: Task<Envelope[]>,
): Promise<Envelope[]> {
  const { signal } = task;
  let envelopes: Envelope[] = [];
  for (const series of all) envelopes.push(await ask('envelope', { series, span, buckets, sampled: true }, task));
  const total = envelopes[0].min.length;
  const stride = Math.max(1, Math.floor((total * SLICE_VALUES) / Math.max(1, lengthOf(envelopes[0].span))));
  for (let first = 0; first < total && envelopes.some(({ sampled }) => sampled); first += stride) {
    task.show(envelopes);
    const end = Math.min(total, first + stride);
    for (const [i, series] of all.entries()) {
      const { edges, sampled } = envelopes[i];
      if (!sampled) continue;
      const onProgress = (done: number, size: number) =>
        task.onProgress(first + ((end - first) * (i + done / size)) / all.length, total);
      onProgress(0, 1);
      const request = { series, span: { start: edges[first], end: edges[end] }, buckets: end - first };
      envelopes = envelopes.with(
        i,
        spliced(envelopes[i], first, await ask('envelope', request, { signal, onProgress })),
      );
    }
  }
  return envelopes;
}

function spliced(whole: Envelope, first: number, part: Envelope): Envelope {
  const next = structuredClone(whole);
  for (const name of ['edges', 'min', 'max', 'marks'] as const) next[name].set(part[name], first);
  return { ...next, sampled: first + part.min.length < whole.min.length };
}
