import type { Snapshot } from '../../bytes/snapshot';
import { SCALARS } from '../../types/scalars';
import type { JobContext } from '../job';
import type { Cells } from './cells';
import { mapColour, NAN_COLOUR } from './colours';
import { CHANNELS, type Raster, type Window } from './raster';
import { sample } from './sample';

/** The numbers that are drawn darkest and brightest. */
export interface Levels {
  readonly low: number;
  readonly high: number;
}

/** A plane of more pixels is sampled for its levels. */
const LEVEL_PIXELS = 2 ** 22;
const SAMPLED_PIXELS = 2 ** 18;

/** The least and greatest finite numbers of a plane. Colours keep the range of their type where they fit it. */
export async function imageLevels(
  snapshot: Snapshot,
  { cells, raster }: { cells: Cells; raster: Raster },
  context: JobContext,
): Promise<Levels & { sampled: boolean }> {
  const { width, height } = raster;
  const channels = CHANNELS[raster.colouring];
  if (channels > 1 && cells.type.scalar === 'u8' && !cells.bits) return { low: 0, high: 255, sampled: false };
  const sampled = width * height * channels > LEVEL_PIXELS;
  const share = (width * height) / SAMPLED_PIXELS;
  const step = sampled ? Math.ceil(Math.max(Math.sqrt(share), Math.max(width, height) / SAMPLED_PIXELS)) : 1;
  const window = { x: 0, y: 0, step, columns: Math.ceil(width / step), rows: Math.ceil(height / step) };
  const values = await sample(snapshot, { cells, raster, window }, context);
  let [low, high] = [Infinity, -Infinity];
  for (let i = 0; i < values.length; i++) {
    if (!Number.isFinite(values[i]) || i % channels === 3) continue;
    low = Math.min(low, values[i]);
    high = Math.max(high, values[i]);
  }
  const isUnit = low > high || (channels > 1 && low >= 0 && high <= 1);
  return isUnit ? { low: 0, high: 1, sampled } : { low, high, sampled };
}

/** A window's pixels as RGBA bytes. Those past the end of the array are clear. */
export async function imagePixels(
  snapshot: Snapshot,
  request: { cells: Cells; raster: Raster; window: Window; levels: Levels },
  context: JobContext,
): Promise<{ pixels: Uint8Array; hasNaN: boolean }> {
  const { cells, raster, window, levels } = request;
  const values = await sample(snapshot, request, context);
  const channels = CHANNELS[raster.colouring];
  const palette = Array.from({ length: 256 }, (_, i) => (raster.colouring === 'map' ? mapColour(i / 255) : [i, i, i]));
  const opacity = { low: 0, high: opaqueValue(cells) };
  const pixels = new Uint8Array(window.columns * window.rows * 4);
  let hasNaN = false;
  for (let from = 0, to = 0; from < values.length; from += channels, to += 4) {
    let isNaN = false;
    for (let channel = 0; channel < channels; channel++) isNaN ||= Number.isNaN(values[from + channel]);
    hasNaN ||= isNaN;
    const colour = isNaN ? NAN_COLOUR : channels === 1 ? palette[byteOf(values[from], levels)] : undefined;
    for (let i = 0; i < 3; i++) pixels[to + i] = colour ? colour[i] : byteOf(values[from + i], levels);
    pixels[to + 3] = channels === 4 && !isNaN ? byteOf(values[from + 3], opacity) : 255;
  }
  return { pixels, hasNaN };
}

function opaqueValue({ type, bits }: Cells): number {
  const { kind, size } = SCALARS[type.scalar];
  return kind === 'float' ? 1 : 2 ** ((bits?.width ?? size * 8) - (kind === 'signed' ? 1 : 0)) - 1;
}

function byteOf(value: number, levels: Levels): number {
  return Math.round(255 * Math.max(0, Math.min(1, shareOf(value, levels))));
}

/** Where `value` lies from `low` (0) to `high` (1), even if their distance is more than a double holds. */
export function shareOf(value: number, { low, high }: Levels): number {
  if (low === high) return value === low ? 0.5 : value < low ? 0 : 1;
  return Number.isFinite(high - low) ? (value - low) / (high - low) : (value / 2 - low / 2) / (high / 2 - low / 2);
}
