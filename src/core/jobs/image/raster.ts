/** How many numbers make a pixel. */
export const CHANNELS = { grey: 1, map: 1, rgb: 3, rgba: 4 } as const;

export type Colouring = keyof typeof CHANNELS;

/** How a run of numbers is cut into pictures. */
export interface Raster {
  readonly colouring: Colouring;
  readonly width: number;
  readonly height: number;
  /** Numbers from the start of one row to the start of the next. */
  readonly stride: number;
  readonly plane: number;
}

/** Every `step`th pixel of a part of a plane. */
export interface Window {
  readonly x: number;
  readonly y: number;
  readonly step: number;
  readonly columns: number;
  readonly rows: number;
}

/** The index of a pixel's first number. */
export function pixelIndex({ colouring, height, stride, plane }: Raster, x: number, y: number): number {
  return (plane * height + y) * stride + x * CHANNELS[colouring];
}

/** Undefined for a number between two rows. */
export function pixelOf(raster: Raster, index: number): { x: number; y: number; plane: number } | undefined {
  const row = Math.floor(index / raster.stride);
  const x = Math.floor((index % raster.stride) / CHANNELS[raster.colouring]);
  return x < raster.width ? { x, y: row % raster.height, plane: Math.floor(row / raster.height) } : undefined;
}

export function planeCount({ height, stride }: Pick<Raster, 'height' | 'stride'>, count: number): number {
  return Math.max(1, Math.ceil(count / (height * stride)));
}

/** Fewer rows of three or four bytes are a small matrix. */
const FEWEST_COLOUR_PIXELS = 64;

/** Fills in what the user has not chosen from the lengths of the array's axes, outermost first. */
export function rasterFor(lengths: readonly number[], isBytes: boolean, chosen: Partial<Raster>): Raster {
  const count = lengths.reduce((product, length) => product * length, 1);
  const first = lengths.findIndex((length) => length > 1);
  const shape = first < 0 ? [] : lengths.slice(first);
  const depth = shape.length > 1 ? shape.at(-1) : undefined;
  const mayBeColour = isBytes && (shape.length > 2 || shape[0] >= FEWEST_COLOUR_PIXELS);
  const natural = mayBeColour ? (['rgb', 'rgba'] as const).find((c) => CHANNELS[c] === depth) : undefined;
  const colouring = chosen.colouring ?? natural ?? 'grey';
  const channels = CHANNELS[colouring];
  const pixels = pixelShape(shape, channels);
  const width = chosen.width ?? (pixels.length > 1 ? pixels.at(-1)! : guessWidth(Math.floor(count / channels)));
  const stride = Math.max(chosen.stride ?? 0, width * channels);
  const followsShape = pixels.length > 2 && stride === pixels.at(-1)! * channels;
  const height = chosen.height ?? (followsShape ? pixels.at(-2)! : Math.max(1, Math.ceil(count / stride)));
  const plane = Math.min(chosen.plane ?? 0, planeCount({ height, stride }, count) - 1);
  return { colouring, width, height, stride, plane };
}

function pixelShape(shape: readonly number[], channels: number): readonly number[] {
  const last = shape.at(-1) ?? 1;
  if (last === channels) return shape.slice(0, -1);
  return last % channels === 0 ? [...shape.slice(0, -1), last / channels] : [];
}

/** Width to height, the likeliest first. */
const ASPECTS = [
  [1, 1],
  [4, 3],
  [16, 10],
  [3, 2],
  [5, 4],
  [2, 1],
];

/** The width that makes a whole picture of a usual shape, or else the squarest whole picture, or else a square. */
function guessWidth(pixels: number): number {
  // Every 16:9 picture has as many pixels as a square; the heights of video tell them apart.
  const lines = Math.sqrt((pixels * 9) / 16);
  if (lines > 0 && lines % 180 === 0) return (lines * 16) / 9;
  for (const [across, down] of ASPECTS) {
    const unit = Math.sqrt(pixels / (across * down));
    if (unit > 0 && Number.isInteger(unit)) return unit * across;
  }
  const side = Math.max(1, Math.ceil(Math.sqrt(pixels)));
  for (let width = side; width <= Math.min(2 * side, side + 10_000); width++) if (pixels % width === 0) return width;
  return side;
}
