import fc from 'fast-check';
import assert from 'node:assert/strict';
import { resolveType } from '../../src/node/header-jobs';
import { run, runOn } from './series-cases';

const seriesOf = (spelling, select) => ({
  type: resolveType({ header: { abi: 'x86_64-linux' }, spelling }).type,
  placement: { start: 0, order: 'little' },
  select,
});

/** Each row as its `uint16_t` length, then its doubles. */
const written = (rows) =>
  Buffer.concat(
    rows.flatMap((row) =>
      [Uint16Array.of(row.length), Float64Array.from(row)].map(({ buffer }) => Buffer.from(buffer)),
    ),
  );

describe('the numbers of a layout of variable size', () => {
  let series;
  before(() => (series = seriesOf('struct Row { uint16_t n; double v[n]; }', 'v')));

  it('are those of the same values in a plain array', () => {
    const value = fc.oneof(
      { weight: 30, arbitrary: fc.integer({ min: -999, max: 999 }) },
      fc.constantFrom(NaN, Infinity),
    );
    const row = fc
      .constantFrom(0, 1, 3, 600)
      .chain((length) => fc.array(value, { minLength: length, maxLength: length }));
    const property = fc.asyncProperty(
      fc.array(row),
      fc.nat(700),
      fc.constantFrom(2, 100, undefined),
      async (rows, start, blockValues) => {
        const bytes = written(rows);
        const flat = Float64Array.from(rows.flat());
        const offsets = rows.flatMap((row, r) => row.map(() => 2 * (r + 1))).map((before, i) => before + 8 * i);
        const ask = (name, request) => run(name, bytes, { series, ...request }, blockValues);
        const span = { start: start % 5, end: start * 3 };
        for (const [name, request] of Object.entries({ envelope: { buckets: 9, span }, histogram: { bins: 9 } })) {
          assert.deepEqual(await ask(name, request), await runOn(name, flat, request));
        }
        const [found, plain] = [await ask('statistics', { span }), await runOn('statistics', flat, { span })];
        const counts = ({ count, nan, infinite, min, max, problem }) => [
          count,
          nan,
          infinite,
          min?.index,
          max?.index,
          min?.text,
          problem,
        ];
        assert.deepEqual(counts(found), counts(plain));
        assert.equal(found.max?.range.start, offsets[plain.max?.index]);
        assert.equal((await ask('valueAt', { index: start }))?.range.start, offsets[start]);
        assert.equal(
          (await ask('valueNear', { offset: start }))?.range.start,
          offsets.find((at) => at + 8 > start),
        );
        const nans = offsets.filter((_, i) => Number.isNaN(flat[i]));
        assert.equal((await ask('nextNaN', { from: start }))?.range.start, nans.find((at) => at >= start) ?? nans[0]);
      },
    );
    return fc.assert(property, { seed: 4, numRuns: 60 });
  });

  it('include varints, exactly', async () => {
    const bytes = Uint8Array.of(0xac, 0x02, ...Array(9).fill(0xff), 0x01, 0x05);
    const { count, min, max } = await run('statistics', bytes, { series: seriesOf('varint', '') });
    assert.deepEqual([count, min.text, max.text, max.range], [3, '5', '18446744073709551615', { start: 2, end: 12 }]);
  });

  it('are those before the fault in a truncated file, with the reason', async () => {
    const { count, mean, problem } = await run(
      'statistics',
      written([
        [1, 3],
        [5, 7],
      ]).subarray(0, -1),
      { series },
    );
    assert.deepEqual([count, mean], [2, 2]);
    assert.match(problem, /\[1\]\.v/);
  });

  it('are not a whole struct', () =>
    assert.rejects(run('statistics', written([[1]]), { series: { ...series, select: '' } }), /Select one field/));
});
