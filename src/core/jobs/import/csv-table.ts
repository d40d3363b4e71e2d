import { BadText } from '../../text/hex-input';
import { parseNumber, quote } from '../../types/encode';
import { rowsOf, widthOf, type Cell } from './csv-rows';
import { looseName, takesText, type Column } from './datum';
import type { Source } from './source';

/** How a CSV text is arranged. */
export interface Table {
  readonly delimiter: string;
  /** The rows before the first that holds values. */
  readonly skipped: number;
  readonly header?: readonly Cell[];
  /** What each cell of a row is for. Absent when the cells fill the columns in order. */
  readonly targets?: readonly (Column | undefined)[];
  /** The first rows of values. */
  readonly rows: readonly Cell[][];
}

/** A comma comes late because it may be a decimal mark. */
const DELIMITERS = ['\t', ';', '|', ',', ' '];
const HEADER_WITHIN = 100;
const SAMPLE_ROWS = 2000;

export function findTable(source: Source, columns: readonly Column[], text: string, last: boolean): Table {
  const declared = source.options.delimiter ?? /^"?sep=(.)"?\s*$/im.exec(text.slice(0, 10))?.[1];
  const find = finderOf(columns);
  const readings = (declared ? [declared] : DELIMITERS).map((delimiter) => {
    const rows = sampleRows(text, last, delimiter);
    const scores = rows.slice(0, HEADER_WITHIN).map((row) => new Set([undefined, ...row.map(find)]).size - 1);
    const score = Math.max(0, ...scores);
    return { delimiter, rows, score, index: scores.indexOf(score) };
  });
  const score = Math.max(...readings.map((reading) => reading.score));
  const best = readings.filter((reading) => reading.score === score);
  const splits = ({ delimiter, rows, index }: (typeof best)[number]) => {
    const told = score > 0 ? [rows[index]] : rows.filter((row) => widthOf(row) > 0);
    if (delimiter === ' ' && (score > 0 || takesText(columns[0].type))) return false;
    return told.filter((row) => row.length > 1).length * 2 >= told.length && told.at(-1)?.length !== 1;
  };
  // One column may hold decimal commas; under a header of one cell they cannot be delimiters.
  const { delimiter, rows, index } = best.find(splits) ?? best[0];
  const table = score > 0 ? byName(source, rows, index, find) : byPosition(columns, rows);
  const above = rows
    .slice(0, table.skipped - (table.header ? 1 : 0))
    .filter((row) => widthOf(row) > 0 && !row[0].text.startsWith('sep='));
  const values = above.find((row) => widthOf(row) >= columns.length && row.slice(0, widthOf(row)).every(isNumeric));
  if (values) throw new BadText(values[0].offset, 'this row of values is above the header');
  if (above.length > 0)
    source.note(
      `Skipped the title ${quote(
        above[0]
          .map((cell) => cell.text)
          .join(' ')
          .trim(),
      )}.`,
    );
  if (table.header && !table.targets)
    source.note(`Took ${quote(table.header.map((cell) => cell.text).join(delimiter))} for a header.`);
  return { ...table, delimiter, rows: rows.slice(table.skipped) };
}

type Arrangement = Pick<Table, 'skipped' | 'header' | 'targets'>;

function byName(source: Source, rows: Cell[][], index: number, find: (cell: Cell) => Column | undefined): Arrangement {
  // numpy writes its header as a comment.
  const header = rows[index].slice(
    rows[index][0].text === '#' && rows[index].length > (rows.at(index + 1)?.length ?? 0) ? 1 : 0,
  );
  const targets = header.map(find);
  const seen = new Set<Column>();
  for (const [i, { text, offset }] of header.entries()) {
    const target = targets[i];
    if (target && seen.has(target))
      throw new BadText(offset, `${quote(text)} is the second column for ${target.path || 'the value'}`);
    if (target) seen.add(target);
    else if (text.trim()) source.note(`Left out the column ${quote(text)}, which ${source.type.name} lacks.`);
    else if (rows.slice(index).some((row) => row[i]?.text.trim()))
      source.note(`Left out column ${i + 1}, which has no name.`);
  }
  return { skipped: index + 1, header, targets };
}

function byPosition(columns: readonly Column[], rows: Cell[][]): Arrangement {
  const isNamed = ({ type }: Column) =>
    type.kind !== 'varint' && (type.kind !== 'scalar' || !!(type.enumerators ?? type.meaning));
  // Where words can be values, only a header that names the columns is known for one.
  const isLabel = (row: Cell[]) =>
    widthOf(row) === 0 ||
    row[0].text.startsWith('sep=') ||
    (widthOf(row) === 1 && columns.length > 1 && !isNumeric(row[0])) ||
    (!columns.every(isNamed) && (row[0].text.startsWith('# ') || !row.some(isNumeric)));
  const skipped = Math.max(
    0,
    rows.findIndex((row) => !isLabel(row)),
  );
  const above = rows[skipped - 1] as Cell[] | undefined;
  const header = above && widthOf(above) === widthOf(rows[skipped]) ? above : undefined;
  if (header && columns.some(({ path }) => /\p{L}/u.test(path))) {
    const names = quote(columns.map(({ path }) => path).join(','));
    throw new BadText(
      header[0].offset,
      `the header has none of the names ${names}. Rename its columns, or remove it to take them in order`,
    );
  }
  return { skipped, header };
}

/** Also what only starts like a number, so that a mistyped value is reported and not skipped. */
function isNumeric({ text }: Cell): boolean {
  return /^\s*[-+−]?[.,]?\d/.test(text) || parseNumber(text.trim()) !== undefined;
}

function finderOf(columns: readonly Column[]): (cell: Cell) => Column | undefined {
  const exact = new Map(columns.map((column) => [column.path || 'value', column]));
  const loose = new Map<string, Column | undefined>();
  for (const column of columns) {
    const name = looseName(/^(\[|$)/.test(column.path) ? `value${column.path}` : column.path);
    loose.set(name, loose.has(name) ? undefined : column);
  }
  return ({ text }) => exact.get(text.trim()) ?? loose.get(looseName(text));
}

function sampleRows(text: string, last: boolean, delimiter: string): Cell[][] {
  const rows: Cell[][] = [];
  try {
    for (const row of rowsOf(text, 0, last, delimiter)) {
      if (rows.push(row) === SAMPLE_ROWS) break;
    }
  } catch (error) {
    // With the right delimiter, reading the values reports it.
    if (!(error instanceof BadText)) throw error;
  }
  return rows;
}
