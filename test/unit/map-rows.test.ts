import assert from 'node:assert/strict';
import { mapRows } from '../../media/layout/map-rows';

const drawn = (...places) =>
  mapRows(
    places.map(([start, width]) => ({ start: start * 8, width: width * 8 })),
    8,
  ).map(
    ({ offset, rows, pieces }) =>
      `${offset}x${rows}: ${pieces.map(({ from, to }) => `${from / 8}-${to / 8}`).join(' ')}`,
  );

describe('the byte map', () => {
  it('wraps a member over rows', () =>
    assert.deepEqual(drawn([0, 4], [4, 10], [14, 2]), ['0x1: 0-4 4-8', '8x1: 0-6 6-8']));
  it('folds the rows that one member fills', () =>
    assert.deepEqual(drawn([0, 2], [2, 8e9]), ['0x1: 0-2 2-8', '8x999999999: 0-8', '8000000000x1: 0-2']));
  it('draws what each member of a union adds', () => assert.deepEqual(drawn([0, 2], [0, 1], [0, 6]), ['0x1: 0-2 2-6']));
});
