import fc from 'fast-check';
import { MemorySnapshot } from '../../src/core/bytes/snapshot';
import { NUMBER_JOBS } from '../../src/core/jobs/numbers/jobs';
import { readBits, readScalar, viewOf } from '../../src/core/types/codec';
import { SCALARS, scalarType } from '../../src/core/types/scalars';

export const QUIET = { checkCancelled() {}, progress() {} };

export const run = (name, bytes, request, blockValues?) =>
  NUMBER_JOBS[name](new MemorySnapshot(bytes), request, { ...QUIET, blockValues });

const SCALAR_OF = {
  Float64Array: 'f64',
  Float32Array: 'f32',
  BigInt64Array: 'i64',
  BigUint64Array: 'u64',
  Int16Array: 'i16',
};

export const seriesOf = (scalar) => ({
  type: scalarType(scalar),
  placement: { start: 0, order: 'little' },
  select: '',
});

/** Runs a job over the values of a typed array. */
export const runOn = (name, array, request = {}, blockValues?) =>
  run(
    name,
    new Uint8Array(array.buffer),
    { series: seriesOf(SCALAR_OF[array.constructor.name]), ...request },
    blockValues,
  );

const upTo = (max, min = 0) => fc.integer({ min, max });
const order = fc.constantFrom('little', 'big');

/** A scalar or bit-field inside padded structs and arrays, in random bytes, with each value read one at a time. */
export const anySeries = fc
  .record({
    scalar: fc.constantFrom(...Object.keys(SCALARS)),
    fileOrder: order,
    ownOrder: fc.option(order, { nil: undefined, freq: 2 }),
    bitField: fc.option(fc.tuple(upTo(7), upTo(128, 1)), { nil: undefined, freq: 2 }),
    levels: fc.array(fc.tuple(fc.constantFrom(0, 0, 1, 5), upTo(4, 1), fc.constantFrom(0, 0, 3)), { maxLength: 3 }),
    start: upTo(9),
    bytes: fc.uint8Array({ maxLength: 1500, size: 'max' }),
    blockValues: fc.constantFrom(1, 3, 8, 21, undefined),
  })
  .map(({ scalar, fileOrder, ownOrder, bitField, levels, start, bytes, blockValues }) => {
    const { size, kind } = SCALARS[scalar];
    const struct = (size, field) => ({ kind: 'record', name: 'S', size, bases: [], fields: [{ name: 'm', ...field }] });
    const bits =
      kind !== 'float' && bitField ? { offset: bitField[0], width: Math.min(bitField[1], size * 8) } : undefined;
    const touched = bits ? Math.ceil((bits.offset + bits.width) / 8) : size;
    let type = bits
      ? struct(touched, { type: scalarType(scalar), offset: 0, bits })
      : { ...scalarType(scalar), order: ownOrder };
    let select = bits ? '.m' : '';
    let offsets = [0];
    const repeat = (count, from) =>
      Array.from({ length: count }, (_, i) => offsets.map((at) => from + i * type.size + at)).flat();
    for (const [before, count, after] of levels) {
      offsets = repeat(count, before);
      const array = { kind: 'array', name: 'A', element: type, count, size: count * type.size };
      type = struct(before + array.size + after, { type: array, offset: before });
      select = `.m[:]${select}`;
    }
    const values = repeat(Math.max(0, Math.floor((bytes.length - start) / type.size)), start).map((at, index) => ({
      index,
      range: { start: at, end: at + touched },
      exact: bits
        ? readBits(bytes.subarray(at), bits, fileOrder, kind === 'signed')
        : readScalar(viewOf(bytes), at, scalar, ownOrder ?? fileOrder),
    }));
    return { bytes, blockValues, values, series: { type, placement: { start, order: fileOrder }, select } };
  });
