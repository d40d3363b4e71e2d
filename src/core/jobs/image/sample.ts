import type { Snapshot } from '../../bytes/snapshot';
import type { JobContext } from '../job';
import { cellReader, cellSize, latticeOf, type Cells } from './cells';
import { CHANNELS, pixelIndex, type Raster, type Window } from './raster';

const BLOCK_BYTES = 2 ** 20;
/** Reading through a shorter gap is cheaper than another read. */
const GAP_BYTES = 2 ** 15;

/** The numbers of a window's pixels, row by row. Pixels past the end of the array, which come last, are left out. */
export async function sample(
  snapshot: Snapshot,
  { cells, raster, window }: { cells: Cells; raster: Raster; window: Window },
  context: JobContext,
): Promise<Float64Array> {
  const offsets = offsetsOf(cells, raster, window);
  const values = new Float64Array(offsets.length);
  const size = cellSize(cells);
  const block = new Uint8Array(BLOCK_BYTES);
  const read = cellReader(cells, block);
  for (let first = 0, end = 1; first < offsets.length; first = end++) {
    context.checkCancelled();
    context.progress(first * size, offsets.length * size);
    const start = offsets[first];
    const joins = (i: number) => offsets[i] - offsets[i - 1] <= GAP_BYTES && offsets[i] + size - start <= BLOCK_BYTES;
    while (end < offsets.length && joins(end)) end++;
    await snapshot.readInto(block.subarray(0, offsets[end - 1] + size - start), start);
    for (let i = first; i < end; i++) values[i] = read(offsets[i] - start);
  }
  return values;
}

/** Ascending, since rows do not overlap. */
function offsetsOf(cells: Cells, raster: Raster, { x, y, step, columns, rows }: Window): Float64Array {
  const channels = CHANNELS[raster.colouring];
  const lattice = latticeOf(cells);
  const offsets = new Float64Array(columns * rows * channels);
  let used = 0;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const index = pixelIndex(raster, x + column * step, y + row * step);
      if (index + channels > lattice.count) return offsets.subarray(0, used);
      for (let channel = 0; channel < channels; channel++) offsets[used++] = lattice.offsetOf(index + channel);
    }
  }
  return offsets;
}
