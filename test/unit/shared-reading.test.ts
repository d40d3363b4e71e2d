import fc from 'fast-check';
import assert from 'node:assert/strict';
import { shareOut } from '../../src/node/shared-reading';
import { anySeries, run, seriesOf } from './series-cases';

const THREE_PARTS = { mostParts: 3, partBytes: 1 };
const jobOf = (name, bytes, request) => ({ source: { kind: 'file', size: bytes.length }, name, request });
const inParts = (name, bytes, request) =>
  shareOut(jobOf(name, bytes, request), (job) => run(name, bytes, job.request), {}, THREE_PARTS);
const holds = (check) => fc.assert(fc.asyncProperty(anySeries, check), { seed: 4, numRuns: 150 });

describe('a reading that is shared out', () => {
  it('gives the statistics of the whole', () =>
    holds(async ({ bytes, series }) => {
      const [parts, whole] = [
        await inParts('statistics', bytes, { series }),
        await run('statistics', bytes, { series }),
      ];
      for (const name of ['count', 'nan', 'infinite', 'min', 'max']) assert.deepEqual(parts[name], whole[name]);
      if (!whole.min) return;
      const tolerance = Math.max(-whole.min.value, whole.max.value) * 1e-13;
      for (const name of ['mean', 'stddev']) assert.ok(Math.abs(parts[name] - whole[name]) <= tolerance, name);
    }));

  const requests = { envelope: { buckets: 7 }, histogram: { bins: 7, limits: { min: -1e4, max: 1e9 } } };
  for (const [name, request] of Object.entries(requests)) {
    it(`gives the ${name} of the whole`, () =>
      holds(async ({ bytes, series }) => {
        const asked = { series, span: { start: 1, end: 300 }, ...request };
        assert.deepEqual(await inParts(name, bytes, asked), await run(name, bytes, asked));
      }));
  }

  it('adds up the progress of its parts, and stops the others when one fails', async () => {
    const [seen, signals] = [[], []];
    const runPart = async (_job, { signal, onProgress }, part) => {
      signals.push(signal);
      onProgress(1, 2);
      return part === 2 ? Promise.reject(new Error('Lost.')) : new Promise(() => {});
    };
    const job = jobOf('statistics', new Uint8Array(60), { series: seriesOf('u8') });
    await assert.rejects(
      shareOut(job, runPart, { onProgress: (...args) => seen.push(args.join('/')) }, THREE_PARTS),
      /Lost/,
    );
    assert.deepEqual(seen, ['10/60', '20/60', '30/60']);
    assert.ok(signals.every(({ aborted }) => aborted));
  });
});
