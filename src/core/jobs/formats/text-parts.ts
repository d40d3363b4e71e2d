import { hexText } from '../../text/byte-text';
import { jsonOpaque } from '../../text/leaf-text';
import type { EmitPart } from './format';
import type { Output } from './output';
import type { OpaqueShape, TextShape } from './shape';

/** `"DE AD BE EF"`, or the number that a BCD holds. */
export function emitOpaque({ type }: OpaqueShape, out: Output, quote: string): EmitPart {
  return ({ bytes }, start, end, isFirst, isLast) => {
    const part = bytes.subarray(start, end);
    if (isFirst && isLast) out.text(jsonOpaque(part, type).replaceAll('"', quote));
    else out.text((isFirst ? quote : ' ') + hexText(part) + (isLast ? quote : ''));
    return end - start;
  };
}

/** Printable ASCII that no text format escapes, and that may not start a formula. */
const IS_PLAIN = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[ !#-&(-[\]-~]/.test(String.fromCharCode(byte))),
);
const STARTS_PLAIN = IS_PLAIN.map((plain, byte) => Number(plain && !'=+-@'.includes(String.fromCharCode(byte))));

/** Copies a short text that needs no escapes between quotes, and leaves every other to `emit`. */
export function withPlainText({ unit, endsAtNul }: TextShape, out: Output, quote: string, emit: EmitPart): EmitPart {
  if (unit > 1) return emit;
  return (input, start, end, isFirst, isLast) => {
    const { bytes } = input;
    let at = start;
    while (at < end && (at === start ? STARTS_PLAIN : IS_PLAIN)[bytes[at]]) at++;
    const isWhole = isFirst && (at === end ? isLast : endsAtNul && bytes[at] === 0);
    if (!isWhole) return emit(input, start, end, isFirst, isLast);
    out.text(quote);
    out.copy(bytes, start, at);
    out.text(quote);
    return Infinity;
  };
}
