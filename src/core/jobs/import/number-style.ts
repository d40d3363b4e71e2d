import { InputError } from '../../errors';
import { quote } from '../../types/encode';
import type { ImportOptions } from './import-options';

const WITH_POINT = /^[+-]?(?=\.?\d)(?:\d*|[1-9]\d{0,2}(?:,\d{3})+)(?:\.\d*)?(?:e[+-]?\d+)?$/i;
const WITH_COMMA = /^[+-]?(?=,?\d)(?:\d*|[1-9]\d{0,2}(?:\.\d{3})+)(?:,\d*)?(?:e[+-]?\d+)?$/i;
/** Digits grouped by a mark that is never a decimal one. */
const GROUPED = /^[+-]?\d{1,3}(?:[\s'’_]\d{3})+(?:[.,]\d*)?$/;

export const isNumeral = (text: string) => WITH_POINT.test(text) || WITH_COMMA.test(text);

/** How one text writes its numbers: which of the point and the comma is the decimal mark. */
export class NumberStyle {
  private readonly seen = { point: false, comma: false, grouping: false };

  /** `samples` are values from the text. Semicolons between values suggest a language of decimal commas. */
  constructor(
    private readonly decimal: ImportOptions['decimal'],
    samples: readonly string[] = [],
    private readonly semicolons = false,
  ) {
    for (const sample of samples) {
      const text = ungrouped(sample);
      const [point, comma] = [WITH_POINT.test(text), WITH_COMMA.test(text)];
      if (point === comma) continue;
      this.seen[point ? 'point' : 'comma'] = true;
      this.seen.grouping ||= text.includes(point ? ',' : '.');
    }
  }

  /** The mark that is decimal in any float, if there is one. */
  get mark(): '.' | ',' | undefined {
    if (this.decimal) return this.decimal === 'point' ? '.' : ',';
    if (this.seen.comma) return this.seen.point ? undefined : ',';
    return this.seen.point || !this.semicolons ? '.' : undefined;
  }

  /** The number as C would write it. Any other text comes back as it is. */
  plain(written: string, integer: boolean): string {
    if (/^-?\d*$/.test(written)) return written;
    if (!integer && this.mark === '.' && /^-?\d+\.\d+$/.test(written)) return written;
    const text = ungrouped(written);
    let point = WITH_POINT.test(text);
    const comma = WITH_COMMA.test(text);
    if (!/[.,]/.test(text) || (!point && !comma)) return text;
    if (this.decimal) {
      if (!(this.decimal === 'point' ? point : comma))
        throw new InputError(`${quote(text)} is not a number with a decimal ${this.decimal}`);
      point = this.decimal === 'point';
    } else if (point && comma) {
      // A text that has `1,234,567` or `1,234.5` has shown what its other mark is for.
      const mark = (this.seen.grouping && this.mark) || (text.includes('.') ? '.' : ',');
      if (mark !== this.mark || (integer && mark === '.' && !this.seen.point)) {
        const [asPoint, asComma] = [text.replace(',', ''), text.replace('.', '').replace(',', '.')];
        throw new InputError(
          `${quote(text)} may be ${asPoint} or ${asComma}. Choose with --decimal point or --decimal comma`,
        );
      }
      point = mark === '.';
    }
    return point ? text.replaceAll(',', '') : text.replaceAll('.', '').replace(',', '.');
  }
}

function ungrouped(written: string): string {
  const text = written.trim().replaceAll('−', '-');
  return GROUPED.test(text) ? text.replace(/[\s'’_]/g, '') : text;
}
