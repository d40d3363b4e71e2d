import { InputError } from '../../errors';
import { BadText } from '../../text/hex-input';
import { plural } from '../../wording';
import { rowsOf, widthOf, type Cell } from './csv-rows';
import { findTable, type Table } from './csv-table';
import { columnsOf, takesText, type Column, type Datum } from './datum';
import { NumberStyle } from './number-style';
import type { Source } from './source';

/** Text that an apostrophe keeps a spreadsheet from running as a formula. */
const GUARDED = /^'+[=+\-@\t\r]/;

/** One element a row, by the header's names or else in order. Without names, a row may hold several elements. */
export async function readCsv(source: Source): Promise<void> {
  const { root, columns } = columnsOf(source.type);
  if (columns.length === 0) throw new InputError(`${source.type.name} has no values to import.`);
  const allText = columns.every(({ type }) => takesText(type));
  let table: Table | undefined;
  let [skipped, width, padded] = [0, 0, false];

  function begin(text: string, last: boolean): Table {
    const found = findTable(source, columns, text, last);
    const { targets, header, rows, delimiter } = found;
    const isNumber = (_: Cell, i: number) => {
      const column = targets ? targets[i] : columns[i % columns.length];
      return column?.type.kind === 'scalar';
    };
    const samples = rows.flatMap((row) => row.filter(isNumber).map((cell) => cell.text));
    source.style = new NumberStyle(source.options.decimal, samples, delimiter === ';');
    // Spaces are part of a cell, unless the header shows that they only line the columns up.
    padded = !!header?.some(({ text }) => text !== text.trim());
    return found;
  }

  function set({ word, type }: Column, { text, offset, quoted }: Cell): void {
    const value = padded && !quoted ? text.trim() : text;
    word.text = takesText(type) && GUARDED.test(value) ? value.slice(1) : value;
    word.offset = offset;
    if (!quoted && takesText(type) && value !== value.trim()) source.note('Kept the spaces around some strings.');
  }

  function* byName(row: Cell[], targets: NonNullable<Table['targets']>): Generator<Datum> {
    width ||= targets.findLastIndex(Boolean) + 1;
    const used = widthOf(row);
    if (row.length < width || used > targets.length) {
      throw new BadText(row[0].offset, `the row has ${plural(row.length, 'cell')}, and the header ${targets.length}`);
    }
    for (let i = 0; i < width; i++) if (targets[i]) set(targets[i]!, row[i]);
    if (root.kind !== 'word') root.offset = row[0].offset;
    yield root;
  }

  function* byPosition(row: Cell[]): Generator<Datum> {
    const used = Math.max(widthOf(row), Math.min(row.length, columns.length));
    width ||= used;
    if (used !== width || used % columns.length !== 0) {
      const wanted = used === width ? `${source.type.name} takes ${columns.length}` : `the first has ${width}`;
      throw new BadText(row[0].offset, `the row has ${plural(used, 'cell')}, and ${wanted}`);
    }
    for (let i = 0; i < used; i += columns.length) {
      root.offset = row[i].offset;
      columns.forEach((column, j) => set(column, row[i + j]));
      yield root;
    }
  }

  const batches = source.input.records(function* (text, start, last) {
    // A header may be longer than a block.
    if (!table && !last && !/[\r\n][^\r\n]+[\r\n]/.test(text)) return 0;
    table ??= begin(text, last);
    const rows = rowsOf(text, start, last, table.delimiter);
    for (;;) {
      const next = rows.next();
      if (next.done) return next.value;
      const row = next.value;
      if (skipped++ < table.skipped || row[0].text === '\x1a') continue;
      const isValue =
        row.length === 1 ? row[0].quoted && columns.length === 1 : allText && row.length === columns.length;
      if (widthOf(row) > 0 || isValue) yield* table.targets ? byName(row, table.targets) : byPosition(row);
    }
  });
  for await (const batch of batches) await source.emit(batch);
}
