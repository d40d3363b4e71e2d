import { numberText } from '../../text/leaf-text';
import { readScalar } from '../../types/codec';
import { FLOAT_FORMATS } from '../../types/floats';
import { SCALARS } from '../../types/scalars';
import type { Emit } from './format';
import type { Output } from './output';
import type { NumberShape } from './shape';

/**
 * Writes what `numberText` gives, with the kernel where it can. All else, and so every bool, NaN and infinity,
 * is passed through `spell` first.
 */
export function emitDecimal(shape: NumberShape, out: Output, spell: (text: string) => string = String): Emit {
  const { type, order, bits } = shape;
  const { scalar } = type;
  const { size, kind } = SCALARS[scalar];
  const { digits } = out;
  const [little, signed] = [order === 'little', kind === 'signed'];
  const slowly: Emit = ({ view }, at) => out.text(spell(numberText(view, at, type, order, bits)));
  if (bits || size > 8 || type.meaning === 'bool') return slowly;
  if (scalar === 'f64') {
    return (input, at) => {
      const value = input.view.getFloat64(at, little);
      if (value !== 0 && Number.isFinite(value)) out.at = digits.double(out.at, value);
      else if (Object.is(value, 0)) out.text('0');
      else slowly(input, at);
    };
  }
  if (scalar === 'f32' || scalar === 'f16' || scalar === 'bf16') {
    const { exponentBits, fractionBits } = FLOAT_FORMATS[scalar];
    const [unsigned, infinity] = [2 ** (8 * size - 1) - 1, (2 ** exponentBits - 1) << fractionBits];
    return (input, at) => {
      const word = size === 4 ? input.view.getInt32(at, little) : input.view.getUint16(at, little);
      const magnitude = word & unsigned;
      if (magnitude > 0 && magnitude < infinity) out.at = digits.narrow(out.at, word, exponentBits, fractionBits);
      else if (word === 0) out.text('0');
      else slowly(input, at);
    };
  }
  if (size === 8) {
    const [high, low] = little ? [4, 0] : [0, 4];
    return ({ view }, at) => {
      out.at = digits.integer(out.at, view.getInt32(at + high, little), view.getInt32(at + low, little), signed);
    };
  }
  return ({ view }, at) => {
    const value = Number(readScalar(view, at, scalar, order));
    out.at = digits.integer(out.at, value < 0 ? -1 : 0, value, signed);
  };
}
