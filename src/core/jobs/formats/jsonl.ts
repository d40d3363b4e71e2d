import { InputError } from '../../errors';
import { asSurrogate, charactersOf, jsonNumber, jsonText } from '../../text/leaf-text';
import { formatSize } from '../../wording';
import { emitDecimal } from './decimal';
import { LONGEST_SPAN } from './emit-fixed';
import type { EmitPart, Format, Style } from './format';
import type { Output } from './output';
import type { TextShape } from './shape';
import { emitOpaque, withPlainText } from './text-parts';

/** `quote` stands for each quotation mark, so that the JSON can lie inside other text. */
export function jsonStyle(out: Output, quote = '"'): Style {
  const requote = (json: string) => (quote === '"' ? json : json.replaceAll('"', quote));

  function text(shape: TextShape): EmitPart {
    return withPlainText(shape, out, quote, ({ bytes }, start, end, isFirst, isLast) => {
      const part = bytes.subarray(start, end);
      if (isFirst && isLast) {
        out.text(requote(jsonText(part, shape, shape.element)));
        return Infinity;
      }
      const found = charactersOf(part, shape, asSurrogate, isLast);
      if (!found) {
        throw new InputError(
          `A wide string of over ${formatSize(LONGEST_SPAN)} holds a number that is no character. ` +
            'Select its elements with [:] to export them as numbers.',
        );
      }
      const isOpen = !isLast && found.used < Infinity;
      out.text(requote(JSON.stringify(found.text).slice(isFirst ? 0 : 1, isOpen ? -1 : undefined)));
      return found.used;
    });
  }

  return {
    list: { open: '[', between: ',', close: ']' },
    record: { open: '{', between: ',', close: '}' },
    key: (name) => `${requote(JSON.stringify(name))}:`,
    number: (shape) => emitDecimal(shape, out, (number) => requote(jsonNumber(number, shape.type))),
    bytes: (shape) => (shape.kind === 'text' ? text(shape) : emitOpaque(shape, out, quote)),
    varint: String,
    absent: () => ['null'],
  };
}

export const JSONL: Format = {
  title: 'JSON Lines',
  takes: ['append'],
  shaping: { keepsEmpty: true, wideText: true },
  elements: () => ({ open: '', between: '\n', close: '\n' }),
  style: (out) => jsonStyle(out),
};
