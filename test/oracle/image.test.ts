import assert from 'node:assert/strict';
import { MemorySnapshot, Snapshot } from '../../src/core/bytes/snapshot';
import { cellAt, cellRange, cellsOf } from '../../src/core/jobs/image/cells';
import { mapColour } from '../../src/core/jobs/image/colours';
import { imageLevels, imagePixels } from '../../src/core/jobs/image/picture';
import { pixelIndex, pixelOf, rasterFor } from '../../src/core/jobs/image/raster';
import { scalarType } from '../../src/core/types/scalars';
import { python } from './python';

const context = { checkCancelled() {}, progress() {} };
const whole = ({ width, height }) => ({ x: 0, y: 0, step: 1, columns: width, rows: height });
const field = (name, type, offset, bits?) => ({ name, type, offset, align: 1, bits });
const record = (size, ...fields) => ({ kind: 'record', tag: 'struct', name: 'S', size, align: 1, fields, bases: [] });

async function draw(
  bytes,
  type,
  chosen,
  { order = 'little', start = 0, select = '', window = undefined, levels = undefined } = {},
) {
  const snapshot = bytes instanceof Snapshot ? bytes : new MemorySnapshot(bytes);
  const cells = cellsOf(type, { start, order }, select, snapshot.size);
  const raster = rasterFor(
    cells.axes.map(({ count }) => count),
    cells.type.scalar === 'u8',
    chosen,
  );
  levels ??= await imageLevels(snapshot, { cells, raster }, context);
  const request = { cells, raster, levels, window: window ?? whole(raster) };
  return [...(await imagePixels(snapshot, request, context)).pixels];
}

const greys = (pixels) => pixels.filter((_, i) => i % 4 === 0);

describe('images', () => {
  it('draws a window of a padded plane as numpy does, for every scalar in both byte orders', async () => {
    const cases = JSON.parse(
      python(`
rng, out = np.random.default_rng(1), []
for name in 'u8 i8 u16 i16 u32 i32 u64 i64 f16 f32 f64'.split():
  for order, mark in (('little', '<'), ('big', '>')):
    t = np.dtype(f'{mark}{name[0]}{int(name[1:]) // 8}')
    a = (rng.normal(size=3*11*20) if name[0] == 'f' else np.frombuffer(rng.bytes(660 * t.itemsize), t)).astype(t).reshape(3, 11, 20)
    if name[0] == 'f': a[1, 3, 4], a[1, 3, 6], a[1, 5, 4] = np.nan, np.inf, -np.inf
    plane = a[1, :, :17].astype(float)
    low, high = plane[np.isfinite(plane)].min(), plane[np.isfinite(plane)].max()
    g = np.floor(255 * np.clip((plane[1::2, 2::2] - low) / (high - low), 0, 1) + 0.5)
    rgba = np.stack([g, g, g, np.full(g.shape, 255)], -1)
    rgba[np.isnan(g)] = [255, 0, 255, 255]
    out.append([name, order, (b'abc' + a.tobytes()).hex(), rgba.astype(int).ravel().tolist()])
print(json.dumps(out))`),
    );
    assert.equal(cases.length, 22);
    const window = { x: 2, y: 1, step: 2, columns: 8, rows: 5 };
    for (const [name, order, hex, expected] of cases) {
      const raster = { width: 17, stride: 20, height: 11, plane: 1 };
      const pixels = await draw(Buffer.from(hex, 'hex'), scalarType(name), raster, { order, start: 3, window });
      assert.deepEqual(pixels, expected, `${name} ${order}`);
    }
  });

  it('keeps the bytes of RGB and RGBA, and leaves a missing pixel clear', async () => {
    const bytes = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
    const u8 = scalarType('u8');
    assert.deepEqual(await draw(bytes, u8, { colouring: 'rgba', width: 2 }), [...bytes]);
    assert.deepEqual(await draw(bytes, u8, { colouring: 'rgb', width: 3 }), [1, 2, 3, 255, 4, 5, 6, 255, 0, 0, 0, 0]);
    const pixel = record(4, field('r', u8, 0), field('g', u8, 1), field('b', u8, 2));
    assert.deepEqual(await draw(bytes, pixel, { colouring: 'rgb' }), [1, 2, 3, 255, 5, 6, 7, 255]);
  });

  it('draws one field of a struct, also a bit-field, and refuses a mixed struct', async () => {
    const u8 = scalarType('u8');
    const type = record(3, field('id', scalarType('u16'), 0), field('level', u8, 2, { offset: 20, width: 2 }));
    const bytes = Uint8Array.of(9, 9, 0xcf, 9, 9, 0x10, 9, 9, 0x20, 9, 9, 0x3f);
    assert.deepEqual(greys(await draw(bytes, type, {}, { select: 'level' })), [0, 85, 170, 255]);
    await assert.rejects(draw(bytes, type, {}), /Choose one of its fields/);
  });

  it('clips to chosen levels, and spans the whole range of a double', async () => {
    const doubles = (...values) => new Uint8Array(Float64Array.from(values).buffer);
    const f64 = scalarType('f64');
    assert.deepEqual(
      greys(await draw(doubles(-1, 2, 10, 11), f64, {}, { levels: { low: 0, high: 10 } })),
      [0, 51, 255, 255],
    );
    assert.deepEqual(greys(await draw(doubles(-1.7e308, 0, 1.7e308, 0), f64, {})), [0, 128, 255, 128]);
  });

  it('reads only the pixels in view of a 1 TiB picture', async () => {
    let read = 0;
    const huge = new (class extends Snapshot {
      size = 2 ** 40;
      async fill(target, start) {
        read += target.length;
        for (const i of target.keys()) target[i] = (start + i) % 251;
      }
    })();
    const window = { x: 2 ** 20 - 2, y: 2 ** 20 - 2, step: 1, columns: 2, rows: 2 };
    const pixels = await draw(huge, scalarType('u8'), {}, { window, levels: { low: 0, high: 255 } });
    assert.deepEqual(
      greys(pixels),
      [2 ** 20 + 2, 2 ** 20 + 1, 2, 1].map((back) => (2 ** 40 - back) % 251),
    );
    assert.equal(read, 4);
  });

  it('takes its size from the shape, or guesses it', () => {
    const size = (shape, isBytes = false, chosen = {}) => {
      const { colouring, width, height } = rasterFor(shape, isBytes, chosen);
      return `${colouring} ${width}x${height}`;
    };
    assert.equal(size([640 * 480]), 'grey 640x480');
    assert.equal(size([1920 * 1080 * 3], true, { colouring: 'rgb' }), 'rgb 1920x1080');
    assert.equal(size([1, 5, 7]), 'grey 7x5');
    assert.equal(size([2, 5, 3]), 'grey 3x5');
    assert.equal(size([5, 7, 3], true), 'rgb 7x5');
    assert.equal(size([5, 7, 1]), 'grey 7x5');
    assert.equal(size([101]), 'grey 11x10');
    assert.equal(size([0]), 'grey 1x1');
  });

  it('finds the pixel of a byte', () => {
    const row = { kind: 'array', name: 'u16[6]', element: scalarType('u16'), count: 6, size: 12, align: 2 };
    const cells = cellsOf(record(16, field('row', row, 2)), { start: 5, order: 'little' }, 'row', 5 + 64);
    const raster = rasterFor([4, 6], false, { height: 2, plane: 1 });
    const offset = 5 + 3 * 16 + 2 + 4 * 2;
    assert.equal(cellRange(cells, pixelIndex(raster, 4, 1)).start, offset);
    assert.deepEqual(pixelOf(raster, cellAt(cells, offset + 1, 5)!), { x: 4, y: 1, plane: 1 });
    assert.equal(cellAt(cells, 4, 5), undefined);
  });

  it('has a colour map that only grows lighter', () => {
    const luma = Array.from({ length: 33 }, (_, i) => mapColour(i / 32)).map(
      ([r, g, b]) => 0.21 * r + 0.72 * g + 0.07 * b,
    );
    assert.deepEqual(
      luma,
      luma.toSorted((a, b) => a - b),
    );
    assert.ok(luma[32] - luma[0] > 150);
  });
});
