import type { Window } from '../../src/core/jobs/image/raster';
import { clamp, type Point } from '../charts/gestures';
import type { Size } from '../parts/size';

/** The place in the picture that is in the middle of the view, and the view's pixels to one of the picture's. */
export interface Camera extends Point {
  readonly scale: number;
}

const LARGEST_SCALE = 128;

/** A whole magnification where there is room for one, so that all pixels are drawn alike. */
export function fitted(picture: Size, view: Size): Camera {
  const scale = Math.min(Math.max(1, view.width) / picture.width, Math.max(1, view.height) / picture.height);
  return {
    x: picture.width / 2,
    y: picture.height / 2,
    scale: scale > 1 ? Math.min(LARGEST_SCALE, Math.floor(scale)) : scale,
  };
}

/** Keeps the picture in view. */
export function bounded(camera: Camera, picture: Size, view: Size): Camera {
  const scale = clamp(camera.scale, Math.min(1, fitted(picture, view).scale), LARGEST_SCALE);
  const along = (at: number, length: number, room: number) => {
    const half = Math.min(length, room / scale) / 2;
    return clamp(at, half, length - half);
  };
  return { x: along(camera.x, picture.width, view.width), y: along(camera.y, picture.height, view.height), scale };
}

/** Where the picture's corner is in the view, on a whole pixel. */
export function originOf({ x, y, scale }: Camera, view: Size): Point {
  return { x: Math.round(view.width / 2 - x * scale), y: Math.round(view.height / 2 - y * scale) };
}

export function toPicture(camera: Camera, view: Size, point: Point): Point {
  const origin = originOf(camera, view);
  return { x: (point.x - origin.x) / camera.scale, y: (point.y - origin.y) / camera.scale };
}

/** Magnifies while the place `about` in the picture stays where it is. */
export function zoomed(camera: Camera, factor: number, about: Point): Camera {
  const scale = Math.min(LARGEST_SCALE, camera.scale * factor);
  const shrink = camera.scale / scale;
  return { x: about.x + (camera.x - about.x) * shrink, y: about.y + (camera.y - about.y) * shrink, scale };
}

export function windowOf(camera: Camera, picture: Size, view: Size): Window {
  const step = Math.max(1, Math.round(1 / camera.scale));
  const first = toPicture(camera, view, { x: 0, y: 0 });
  const last = toPicture(camera, view, { x: view.width, y: view.height });
  const [x, y] = [first.x, first.y].map((at) => Math.floor(Math.max(0, at) / step) * step);
  const count = (from: number, to: number) => Math.max(1, Math.ceil((to - from) / step));
  return {
    x,
    y,
    step,
    columns: count(x, Math.min(picture.width, last.x)),
    rows: count(y, Math.min(picture.height, last.y)),
  };
}
