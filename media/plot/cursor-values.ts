import type { Located } from '../../src/core/jobs/numbers/answers';
import type { Series } from '../../src/core/values/series';
import { clamp } from '../charts/gestures';
import { seriesOf } from '../charts/series';
import { useWork, type Work } from '../charts/work';
import type { SubjectField } from '../data/fields';
import { indexAt, type Subject } from '../data/subject';
import { ask } from '../host';

export async function valuesAt(all: readonly Series[], index: number, signal: AbortSignal): Promise<Located[]> {
  const values = [];
  for (const series of all) values.push(await ask('valueAt', { series, index }, { signal }));
  return values.filter((value) => value !== undefined);
}

/** Each field's value in the element at a byte; none if the byte is outside the array. */
export function useValuesAt(subject: Subject, fields: readonly SubjectField[], offset: number): Work<Located[]> {
  const all = fields.map((field) => seriesOf(subject, field));
  const element = indexAt(subject, offset);
  const { perElement } = fields[0];
  return useWork<Located[]>(all, [element, perElement === 1 || offset], async ({ signal }) => {
    if (element === undefined) return [];
    if (perElement === 1) return valuesAt(all, element, signal);
    const near = await ask('valueNear', { series: all[0], offset }, { signal });
    if (!perElement) return near ? [near] : [];
    const first = element * perElement;
    return valuesAt(all, clamp(near?.index ?? Infinity, first, first + perElement - 1), signal);
  });
}
