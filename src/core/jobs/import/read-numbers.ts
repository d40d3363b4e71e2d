import { InputError } from '../../errors';
import { NumberScanner, parseKernels } from '../../kernels/parse';
import { BadText } from '../../text/hex-input';
import { quote } from '../../types/encode';
import { SCALARS } from '../../types/scalars';
import { plural } from '../../wording';
import { columnsOf, takesText, type Batch, type Column } from './datum';
import { isNumeral, NumberStyle } from './number-style';
import type { Source } from './source';
import type { TextBlock } from './text-input';

/** The byte 1A ends a text file from DOS. No-break and thin spaces group digits, so they are not here. */
const SPACES = ' \t\r\n\v\f\x1a[]{}';
const COMMENT = '(?:#(?![A-Z/]+[!?]|N/A)|//)[^\\r\\n]*';

/** Values in the order of the type's members, with any spaces, commas, semicolons or brackets between them. */
export async function readNumbers(source: Source): Promise<void> {
  const { input, options, type } = source;
  const { root, columns } = columnsOf(type);
  if (columns.length === 0 || columns.some((column) => column.type.kind === 'run' && !takesText(column.type))) {
    throw new InputError(`A list of numbers cannot fill ${type.name}. Import it from JSON Lines.`);
  }
  const sample = input.sample.replace(new RegExp(COMMENT, 'g'), '');
  const words = sample.split(/[\t-\r ;[\]{}"]+/).map((word) => word.replace(/^,+|,+$/g, ''));
  const tabular = /;|\d *\t+ *[-+\d]/.test(sample);
  const { decimal, delimiter } = options;
  const commas = delimiter
    ? delimiter === ','
    : !decimal
      ? commasSeparate(words, columns, tabular)
      : decimal === 'point' && !words.every((word) => !word.includes(',') || isNumeral(word));
  const delimiters = `;${commas ? ',' : ''}${delimiter?.trim() ?? ''}`;
  const unsettled = !commas && !tabular && !decimal && !delimiter;
  source.style = new NumberStyle(
    decimal,
    commas ? words.flatMap((word) => word.split(',')) : words,
    !commas && sample.includes(';'),
  );

  const listed = (characters: string) => characters.replace(/[\\\]^-]/g, '\\$&');
  const inWord = `[^${listed(SPACES + delimiters)},#]`;
  const token = new RegExp(
    `${COMMENT}|([${listed(delimiters)},])|"([^"\\r\\n]*)"|('.'|#?${inWord}+${commas ? '' : `(?:,${inWord}+)*`})`,
    'g',
  );
  const gap = new RegExp(`(?<=[${listed(delimiters)},][ \\t]*).[ \\t]*${inWord}`, 'y');
  let [filled, inComment] = [0, false];

  function* read(block: TextBlock, scanner: NumberScanner | undefined): Batch {
    let position = inComment ? block.text().search(/[\r\n]|$/) : 0;
    inComment &&= position === block.text().length;
    for (let quick = scanner?.load(block.bytes) && position === 0; ; position = token.lastIndex) {
      if (scanner && quick) {
        const bytes = scanner.scan(position);
        if (bytes) yield bytes;
        if ((position = scanner.position) >= block.bytes.length) return;
        // Past a character outside ASCII, places in the bytes and in the text differ.
        quick = block.text().length === block.bytes.length;
      }
      const text = block.text();
      token.lastIndex = position;
      const match = token.exec(text);
      if (!match) return;
      const offset = block.start + match.index;
      const value: string | undefined = match[2] ?? match[3];
      if (value === undefined) {
        gap.lastIndex = match.index;
        if (!match[1]) inComment = token.lastIndex === text.length;
        else if (gap.test(text)) throw new BadText(offset, `a value is missing before this ${quote(match[1])}`);
        continue;
      }
      if (unsettled && value.includes(',')) {
        const options = '--delimiter , for several, --decimal comma for a fraction, or --decimal point for thousands';
        throw new BadText(offset, `${quote(value)} may be one number or several. Choose with ${options}`);
      }
      if (filled === 0) root.offset = offset;
      const { word } = columns[filled++];
      [word.text, word.offset] = [value, offset];
      if ((filled %= columns.length) === 0) yield root;
    }
  }

  await parseKernels.lend(async (kernel) => {
    const { mark } = source.style;
    const syntax = { spaces: SPACES, delimiters, mark: mark === ',' && (commas || unsettled) ? undefined : mark };
    const quick = type.kind === 'scalar' && type.size === SCALARS[type.scalar].size && NumberScanner.reads(type.scalar);
    const scanner = quick ? new NumberScanner(kernel, type.scalar, type.order ?? options.order, syntax) : undefined;
    for await (const block of input.blocks()) await source.emit(read(block, scanner));
  });
  if (filled > 0)
    throw new BadText(root.offset, `the last ${type.name} has ${plural(filled, 'value')}, and needs ${columns.length}`);
}

/** Whether some word, such as `1,2,3`, can only be several values. */
function commasSeparate(words: readonly string[], columns: readonly Column[], tabular: boolean): boolean {
  const scalars = columns.flatMap(({ type }) => (type.kind === 'scalar' ? [SCALARS[type.scalar]] : []));
  const integers = scalars.every(({ kind }) => kind !== 'float');
  const largest = integers ? 256 ** scalars.reduce((most, { size }) => Math.max(most, size), 1) : 2 ** 64;
  const joined = words.filter((word) => word.includes(','));
  return joined.some((word) => {
    if (!isNumeral(word.replace('−', '-').replace(/\s/g, ''))) return true;
    if (/,.*,/.test(word)) return Math.abs(Number(word.replaceAll(',', ''))) >= largest;
    return integers && !tabular && !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(word);
  });
}
