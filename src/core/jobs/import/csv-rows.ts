import { BadText } from '../../text/hex-input';

export interface Cell {
  readonly text: string;
  readonly offset: number;
  readonly quoted: boolean;
}

const [QUOTE, SPACE, LF, CR] = [0x22, 0x20, 10, 13];

/**
 * The rows of RFC 4180, with any mix of line ends. A space as the delimiter stands for any run of spaces. Unless the
 * text is `last`, an unfinished row is left, and the result is where it starts.
 */
export function* rowsOf(text: string, start: number, last: boolean, delimiter: string): Generator<Cell[], number> {
  const separator = delimiter.charCodeAt(0);
  const endsCell = (code: number) => code === separator || code === LF || code === CR;
  let rowStart = 0;
  let row: Cell[] = [];
  for (let at = 0; at < text.length || row.length > 0; at++) {
    let first = at;
    while (text.charCodeAt(first) === SPACE) first++;
    if (text.charCodeAt(first) === QUOTE) {
      let close = text.indexOf('"', first + 1);
      while (close >= 0 && text.charCodeAt(close + 1) === QUOTE) close = text.indexOf('"', close + 2);
      if (close < 0 && !last) return rowStart;
      if (close < 0) throw new BadText(start + first, 'this quote is never closed');
      row.push({ text: text.slice(first + 1, close).replaceAll('""', '"'), offset: start + first, quoted: true });
      for (at = close + 1; at < text.length && !endsCell(text.charCodeAt(at)); at++) {
        if (text.charCodeAt(at) !== SPACE)
          throw new BadText(start + at, 'text follows the closing quote. Write a quote inside quotes as ""');
      }
    } else {
      const from = separator === SPACE ? first : at;
      for (at = first; at < text.length && !endsCell(text.charCodeAt(at));) at++;
      row.push({ text: text.slice(from, at), offset: start + first, quoted: false });
    }
    if (at >= text.length && !last) return rowStart;
    if (text.charCodeAt(at) === separator) continue;
    if (text.charCodeAt(at) === CR && text.charCodeAt(at + 1) === LF) at++;
    yield row;
    [row, rowStart] = [[], at + 1];
  }
  return text.length;
}

/** How many cells a row has without the empty ones at its end. */
export function widthOf(row: readonly Cell[]): number {
  return row.findLastIndex((cell) => cell.text.trim() !== '') + 1;
}
