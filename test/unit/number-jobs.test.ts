import fc from 'fast-check';
import assert from 'node:assert/strict';
import { MemorySnapshot, Snapshot } from '../../src/core/bytes/snapshot';
import { Cancelled } from '../../src/core/errors';
import { MARKS } from '../../src/core/jobs/numbers/answers';
import { NUMBER_JOBS } from '../../src/core/jobs/numbers/jobs';
import { anySeries, QUIET, run, runOn, seriesOf } from './series-cases';

const holds = (...args) => fc.assert(fc.asyncProperty(...args), { seed: 4, numRuns: 400 });
const isFinite = ({ exact }) => Number.isFinite(Number(exact));
const near = (actual, expected, scale = Math.abs(expected)) =>
  assert.ok(Math.abs(actual - expected) <= scale * 1e-12 + Number.MIN_VALUE, `${actual} is not ${expected}`);

describe('statistics', () => {
  it('agree with a value-by-value reading of any scalar, bit-field, order and stride', () =>
    holds(anySeries, async ({ bytes, series, values, blockValues }) => {
      const answer = await run('statistics', bytes, { series }, blockValues);
      const finite = values.filter(isFinite);
      const nan = values.filter(({ exact }) => Number.isNaN(exact)).length;
      assert.deepEqual(
        [answer.count, answer.nan, answer.infinite],
        [values.length, nan, values.length - finite.length - nan],
      );
      if (finite.length === 0) return assert.deepEqual([answer.min, answer.mean], [undefined, undefined]);
      const min = finite.reduce((a, b) => (b.exact < a.exact ? b : a));
      const max = finite.reduce((a, b) => (b.exact > a.exact ? b : a));
      assert.deepEqual(
        [answer.min.index, answer.min.range, answer.min.value],
        [min.index, min.range, Number(min.exact)],
      );
      assert.deepEqual(
        [answer.max.index, answer.max.range, answer.max.value],
        [max.index, max.range, Number(max.exact)],
      );
      const scale = Math.max(-Number(min.exact), Number(max.exact)) || 1;
      const scaled = finite.map(({ exact }) => Number(exact) / scale);
      const mean = scaled.reduce((a, b) => a + b) / scaled.length;
      near(answer.mean, mean * scale, scale);
      near(
        answer.stddev,
        Math.sqrt(scaled.reduce((sum, x) => sum + (x - mean) ** 2, 0) / scaled.length) * scale,
        scale,
      );
    }));

  for (const blockValues of [1, 3, undefined]) {
    describe(`in blocks of ${blockValues ?? 'the usual size'}`, () => {
      const of = (array) => runOn('statistics', array, {}, blockValues);

      it('see noise in the last bit of 1e9', async () => {
        const ulp = 2 ** -23;
        const { mean, stddev } = await of(Float64Array.from({ length: 1000 }, (_, i) => 1e9 + (i % 5) * ulp));
        assert.equal(mean, 1e9 + 2 * ulp);
        near(stddev, Math.SQRT2 * ulp);
      });

      it('do not overflow on the largest doubles', async () => {
        const most = Number.MAX_VALUE;
        const same = await of(new Float64Array(20).fill(most));
        assert.deepEqual([same.mean, same.stddev, same.infinite], [most, 0, 0]);
        const opposed = await of(Float64Array.from({ length: 20 }, (_, i) => (i % 2 ? most : -most)));
        near(opposed.mean, 0, most);
        near(opposed.stddev, most);
      });

      it('do not underflow on tiny doubles', async () =>
        near((await of(Float64Array.of(1e-300, 3e-300))).stddev, 1e-300));

      it('tell 64-bit neighbours apart', async () => {
        const top = 2n ** 64n - 1n;
        const { min, max, stddev } = await of(BigUint64Array.of(top - 1n, top, top - 2n, top - 1n));
        assert.deepEqual(
          [min.text, min.index, max.text, max.index],
          ['18446744073709551613', 2, '18446744073709551615', 1],
        );
        near(stddev, Math.SQRT1_2);
        assert.equal((await of(BigInt64Array.of(1n - 2n ** 63n, -(2n ** 63n), 5n))).min.text, '-9223372036854775808');
      });
    });
  }

  it('cover only the span, cut to the values that there are', async () => {
    const { count, min, mean } = await runOn('statistics', Int16Array.of(-9, 4, 2), { span: { start: 1, end: 99 } });
    assert.deepEqual([count, min.index, mean], [2, 2, 3]);
  });

  it('refuse a struct', async () => {
    const series = { ...seriesOf('u8'), type: { kind: 'record', name: 'P', size: 1, fields: [], bases: [] } };
    await assert.rejects(run('statistics', new Uint8Array(4), { series }), /P is not a number.*Select one field/);
  });

  it('report progress in bytes, and stop when cancelled', async () => {
    const seen = [];
    const checkCancelled = () => {
      if (seen.length === 2) throw new Cancelled();
    };
    const context = { checkCancelled, progress: (...args) => seen.push(args.join('/')), blockValues: 10 };
    await assert.rejects(
      NUMBER_JOBS.statistics(new MemorySnapshot(new Uint8Array(400)), { series: seriesOf('f32') }, context),
      Cancelled,
    );
    assert.deepEqual(seen, ['40/400', '80/400']);
  });
});

/** A terabyte of doubles, each its own index. */
class Counting extends Snapshot {
  size = 2 ** 40;
  bytesRead = 0;
  async fill(target, start) {
    this.bytesRead += target.length;
    target.set(new Uint8Array(Float64Array.from({ length: target.length / 8 }, (_, i) => start / 8 + i).buffer));
  }
}

describe('envelope', () => {
  it('has the extremes and marks of every bucket', () =>
    holds(
      anySeries,
      fc.integer({ min: 1, max: 30 }),
      fc.nat(9),
      async ({ bytes, series, values, blockValues }, buckets, start) => {
        const { edges, min, max, marks } = await run(
          'envelope',
          bytes,
          { series, buckets, span: { start, end: 500 } },
          blockValues,
        );
        const count = values.slice(start, 500).length;
        assert.deepEqual([min.length, edges[0], edges.at(-1)], [Math.min(buckets, count), start, start + count]);
        for (const b of min.keys()) {
          const numbers = values.slice(edges[b], edges[b + 1]).map(({ exact }) => Number(exact) + 0);
          assert.ok(Math.abs(numbers.length - count / min.length) < 1);
          const finite = numbers.filter(Number.isFinite);
          assert.deepEqual(
            [min[b] + 0, max[b] + 0],
            finite.length ? [Math.min(...finite), Math.max(...finite)] : [NaN, NaN],
          );
          const mark = (value, bit) => (numbers.includes(value) ? bit : 0);
          assert.equal(
            marks[b],
            mark(NaN, MARKS.nan) | mark(Infinity, MARKS.positiveInfinity) | mark(-Infinity, MARKS.negativeInfinity),
          );
        }
      },
    ));

  it('samples a terabyte with a page for each bucket', async () => {
    const snapshot = new Counting();
    const { min, sampled } = await NUMBER_JOBS.envelope(
      snapshot,
      { series: seriesOf('f64'), buckets: 4, sampled: true },
      QUIET,
    );
    assert.deepEqual([[...min], sampled, snapshot.bytesRead], [[0, 2 ** 35, 2 ** 36, 3 * 2 ** 35], true, 4 * 4096]);
  });

  it('reads a short series whole, even if a sample would do', async () => {
    const { max, sampled } = await runOn('envelope', Float32Array.of(1, 2, 7), { buckets: 1, sampled: true });
    assert.deepEqual([max[0], sampled], [7, false]);
  });
});

describe('histogram', () => {
  it('counts each finite value between its edges', () =>
    holds(anySeries, fc.integer({ min: 1, max: 40 }), async ({ bytes, series, values, blockValues }, bins) => {
      const { edges, counts, uncounted } = await run('histogram', bytes, { series, bins }, blockValues);
      const finite = values.filter(isFinite).map(({ exact }) => Number(exact));
      const inBin = (b) => (x) =>
        x >= edges[b] && (x < edges[b + 1] || (b === counts.length - 1 && x === edges[b + 1]));
      assert.deepEqual(
        counts,
        counts.map((_, b) => finite.filter(inBin(b)).length),
      );
      assert.equal(uncounted, values.length - finite.length);
      assert.ok(counts.length <= bins);
    }));

  it('gives integers bins of a whole width, and leaves out what is beyond the limits', async () => {
    const request = { bins: 3, limits: { min: 0, max: 4 } };
    const { edges, counts, uncounted } = await runOn('histogram', Int16Array.of(-1, 0, 1, 2, 4, 5), request);
    assert.deepEqual([[...edges], [...counts], uncounted], [[0, 2, 4, 6], [2, 1, 1], 2]);
  });

  it('refuses limits that are the wrong way round', () =>
    assert.rejects(runOn('histogram', Int16Array.of(1), { bins: 3, limits: { min: 2, max: 1 } }), /from 2 to 1/));
});

describe('places in a series', () => {
  it('are found by index, by offset and as the next NaN or value in a range', () =>
    holds(anySeries, fc.nat(600), async ({ bytes, series, values, blockValues }, at) => {
      const rangeOf = async (name, request) => (await run(name, bytes, { series, ...request }, blockValues))?.range;
      assert.deepEqual(await rangeOf('valueAt', { index: at }), values[at]?.range);
      assert.deepEqual(await rangeOf('valueNear', { offset: at }), values.find(({ range }) => range.end > at)?.range);
      const within = values.filter(({ exact }) => exact >= 1 && exact <= 100);
      assert.deepEqual(
        await rangeOf('nextWithin', { from: at, min: 1, max: 100 }),
        (within.find(({ range }) => range.start >= at) ?? within[0])?.range,
      );
      const nans = values.filter(({ exact }) => Number.isNaN(exact));
      assert.deepEqual(
        await rangeOf('nextNaN', { from: at }),
        (nans.find(({ range }) => range.start >= at) ?? nans[0])?.range,
      );
    }));

  it('are exact past 2^32', async () => {
    const { index, text } = await NUMBER_JOBS.valueNear(
      new Counting(),
      { series: seriesOf('f64'), offset: 8e11 + 7 },
      QUIET,
    );
    assert.deepEqual([index, Number(text)], [1e11, 1e11]);
  });
});
