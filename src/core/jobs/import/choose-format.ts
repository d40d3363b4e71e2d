import { InputError } from '../../errors';
import type { Type } from '../../types/type';
import type { ImportFormat, ImportOptions } from './import-options';

const EXTENSIONS = new Map<string, ImportFormat>([
  ['csv', 'csv'],
  ['tsv', 'csv'],
  ['jsonl', 'jsonl'],
  ['ndjson', 'jsonl'],
  ['json', 'jsonl'],
  ['hex', 'hex'],
  ['xxd', 'hex'],
  ['bits', 'bits'],
]);

/** The format that was asked for, or else the one that the name or the first lines show. */
export function chooseFormat({ name, format, type }: ImportOptions, sample: string): ImportFormat {
  format ??= EXTENSIONS.get(/\.(\w+)$/.exec(name)?.[1].toLowerCase() ?? '');
  if (format) return format;
  const text = sample.replace(/^\s*(?:#|\/\/).*/gm, '').trim();
  if (/^\[?\s*\{\s*"/.test(text)) return 'jsonl';
  if (/^[\da-f]{6,}: |^[\da-f]{8} {2}.*\||\\x[\da-f]{2}/i.test(text)) return 'hex';
  if (!type) {
    const digits = text.replace(/[\s,;]/g, '');
    if (/^(?:0b[01]+)+$/.test(digits)) return 'bits';
    if (/[a-f]|0x/i.test(digits) && !/\d\.\d/.test(digits)) return 'hex';
    const bits = /^[01]+$/.test(digits) ? ', --format bits' : '';
    throw new InputError(
      `${name} can be read in several ways. Choose with --format hex${bits}, or --type for numbers.`,
    );
  }
  if (text.startsWith('[') && !isNumbers(type)) return 'jsonl';
  const [first] = text.split(/[\r\n]/, 1);
  const hasWords = /(?:^|[\s,;"])(?!nan\b|inf\b|infinity\b)\p{L}/iu.test(first);
  if (!isNumbers(type)) return hasWords && !(type.kind === 'scalar' && !/^value\b/i.test(first)) ? 'csv' : 'numbers';
  // A line that starts with a word and has others below it is a title or a header.
  return hasWords && /^"?\p{L}/u.test(first) && first !== text ? 'csv' : 'numbers';
}

/** Whether every value of the type is written as a plain number, so that no word can be one. */
function isNumbers(type: Type): boolean {
  if (type.kind === 'array') return isNumbers(type.element);
  return type.kind === 'varint' || (type.kind === 'scalar' && !type.enumerators && !type.meaning);
}
