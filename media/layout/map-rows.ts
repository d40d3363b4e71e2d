import type { Part } from '../../src/core/types/record-map';

/** What one row of the byte map shows of a part, in bits from the row's start. */
export interface Piece {
  readonly part: Part;
  readonly from: number;
  readonly to: number;
}

export interface MapRow {
  readonly offset: number;
  /** How many rows this one stands for. More than 1 where a single part fills them all. */
  readonly rows: number;
  readonly pieces: Piece[];
}

/** Cuts parts into rows of `rowBytes`. Where members overlap, each gets the bits that no earlier one took. */
export function mapRows(parts: readonly Part[], rowBytes: number): MapRow[] {
  const rowBits = rowBytes * 8;
  const rows: MapRow[] = [];
  let at = 0;
  for (const part of parts) {
    const end = part.start + part.width;
    while (at < end) {
      const from = at % rowBits;
      const filled = from === 0 ? Math.floor((end - at) / rowBits) : 0;
      const count = filled > 2 ? filled : 1;
      const to = Math.min(rowBits, from + end - at);
      if (from === 0) rows.push({ offset: at / 8, rows: count, pieces: [] });
      rows.at(-1)!.pieces.push({ part, from, to });
      at += count * (to - from);
    }
  }
  return rows;
}
