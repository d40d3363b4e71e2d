import { cellRange, cellReader, type Cells } from '../../src/core/jobs/image/cells';
import { scalarText, viewOf } from '../../src/core/types/codec';
import { bytesNow } from '../document';

/** The exact numbers of the pixel that starts at `index`. */
export function pixelText(cells: Cells, index: number, channels: number): string {
  const texts = Array.from({ length: channels }, (_, channel) => {
    const bytes = bytesNow(cellRange(cells, index + channel));
    if (!bytes) return '…';
    return cells.bits ? cellReader(cells, bytes)(0) : scalarText(viewOf(bytes), 0, cells.type.scalar, cells.order);
  });
  return texts.join(', ');
}
