import type { Window } from '../../src/core/jobs/image/raster';
import type { Point } from '../charts/gestures';
import type { Size } from '../parts/size';
import { originOf, type Camera } from './camera';

export interface Tile {
  readonly window: Window;
  readonly canvas: OffscreenCanvas;
  readonly hasNaN: boolean;
}

export function tileOf(window: Window, { pixels, hasNaN }: { pixels: Uint8Array; hasNaN: boolean }): Tile {
  const canvas = new OffscreenCanvas(window.columns, window.rows);
  const image = new ImageData(window.columns, window.rows);
  image.data.set(pixels);
  canvas.getContext('2d')!.putImageData(image, 0, 0);
  return { window, canvas, hasNaN };
}

interface Scene {
  readonly view: Size;
  readonly picture: Size;
  readonly camera: Camera;
  readonly ratio: number;
  readonly border: string;
  readonly tile?: Tile;
  readonly marked?: Point;
}

/** The mark of the selected pixel can be found at any zoom. */
const LEAST_MARK_PX = 7;

export function paint(canvas: HTMLCanvasElement, { view, picture, camera, ratio, border, tile, marked }: Scene): void {
  canvas.width = Math.round(view.width * ratio);
  canvas.height = Math.round(view.height * ratio);
  const context = canvas.getContext('2d')!;
  const { scale } = camera;
  const origin = originOf(camera, view);
  // The canvas counts in floats, which a far corner of a huge picture is too much for.
  const [left, top] = [Math.max(-2, origin.x), Math.max(-2, origin.y)];
  const width = Math.min(view.width + 2, origin.x + Math.max(1, picture.width * scale)) - left;
  const height = Math.min(view.height + 2, origin.y + Math.max(1, picture.height * scale)) - top;
  context.scale(ratio, ratio);
  context.strokeStyle = border;
  context.strokeRect(left - 0.5, top - 0.5, width + 1, height + 1);
  if (tile) {
    const { x, y, step, columns, rows } = tile.window;
    context.save();
    context.rect(left, top, width, height);
    context.clip();
    context.imageSmoothingEnabled = false;
    context.drawImage(
      tile.canvas,
      origin.x + x * scale,
      origin.y + y * scale,
      columns * step * scale,
      rows * step * scale,
    );
    context.restore();
  }
  if (!marked) return;
  // Black around white shows on any picture.
  for (const [ring, colour] of ['white', 'black'].entries()) {
    const side = Math.max(LEAST_MARK_PX, scale) + 2 * ring + 1;
    context.strokeStyle = colour;
    context.strokeRect(
      origin.x + (marked.x + 0.5) * scale - side / 2,
      origin.y + (marked.y + 0.5) * scale - side / 2,
      side,
      side,
    );
  }
}
