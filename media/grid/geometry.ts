import type { GridSettings, Pane } from '../../src/protocol';

/** Where things are in the grid, in CSS pixels from its top left corner. Plain JSON. */
export interface Geometry {
  readonly bytesPerRow: number;
  readonly groupSize: number;
  readonly characterWidth: number;
  /** The column headings take one row above the first row of bytes. */
  readonly rowHeight: number;
  readonly offsetDigits: number;
  readonly hexLeft: number;
  readonly textLeft: number;
  readonly width: number;
}

const AUTO_BYTES_PER_ROW = [32, 16, 8];

export function geometryOf(
  { bytesPerRow, groupSize }: GridSettings,
  { characterWidth, rowHeight }: { characterWidth: number; rowHeight: number },
  offsetDigits: number,
  room: number,
): Geometry {
  const withRow = (bytes: number): Geometry => {
    const hexLeft = (offsetDigits + 2.5) * characterWidth;
    const gaps = groupSize > 1 ? Math.ceil(bytes / groupSize) - 1 : 0;
    const textLeft = hexLeft + (bytes * 3 + gaps * GROUP_GAP + 1.5) * characterWidth;
    const width = Math.ceil(textLeft + (bytes + 1) * characterWidth);
    return { bytesPerRow: bytes, groupSize, characterWidth, rowHeight, offsetDigits, hexLeft, textLeft, width };
  };
  if (bytesPerRow !== 'auto') return withRow(bytesPerRow);
  return AUTO_BYTES_PER_ROW.map(withRow).find(({ width }) => width <= room) ?? withRow(4);
}

/** In characters. */
const GROUP_GAP = 0.75;

/** A hex cell is its two digits and half a character on either side. */
export function cellWidth({ characterWidth }: Geometry, pane: Pane): number {
  return pane === 'hex' ? 3 * characterWidth : characterWidth;
}

export function cellLeft(geometry: Geometry, pane: Pane, column: number): number {
  const { hexLeft, textLeft, groupSize, characterWidth } = geometry;
  if (pane === 'text') return textLeft + column * characterWidth;
  const gaps = groupSize > 1 ? Math.floor(column / groupSize) : 0;
  return hexLeft + (column * 3 + gaps * GROUP_GAP) * characterWidth;
}

export function paneAt({ textLeft, characterWidth }: Geometry, x: number): Pane {
  return x < textLeft - characterWidth * 0.75 ? 'hex' : 'text';
}

/** The nearest column of `pane`. */
export function columnAt(geometry: Geometry, pane: Pane, x: number): number {
  let column = 0;
  while (column + 1 < geometry.bytesPerRow && cellLeft(geometry, pane, column + 1) <= x) column++;
  return column;
}
