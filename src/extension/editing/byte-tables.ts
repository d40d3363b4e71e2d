import { InputError } from '../../core/errors';
import { HEX } from '../../core/text/byte-text';

const tableOf = (translate: (byte: number) => number) => Uint8Array.from({ length: 256 }, (_, byte) => translate(byte));
const flipCase = (first: number) => tableOf((byte) => (byte >= first && byte < first + 26 ? byte ^ 0x20 : byte));

export const BYTE_TABLES: Readonly<Record<string, Uint8Array>> = {
  'Invert Bits': tableOf((byte) => byte ^ 0xff),
  'Reverse Bits': tableOf((byte) => parseInt([...byte.toString(2).padStart(8, '0')].reverse().join(''), 2)),
  'Swap Nibbles': tableOf((byte) => (byte << 4) | (byte >> 4)),
  'ASCII Upper Case': flipCase(0x61),
  'ASCII Lower Case': flipCase(0x41),
};

/** `00=20 FF=00`. Other bytes stay. */
export function parsePairs(text: string): Uint8Array {
  const pairs = new Map<number, number>();
  for (const word of text.replace(/\s*=\s*/g, '=').match(/[^\s,;]+/g) ?? []) {
    const match = /^(?:0x)?([\da-f]{2})=(?:0x)?([\da-f]{2})$/i.exec(word);
    if (!match) throw new InputError(`"${word}" is not a pair of hex bytes such as 00=20.`);
    const from = parseInt(match[1], 16);
    if (pairs.has(from)) throw new InputError(`${HEX[from]} is given twice.`);
    pairs.set(from, parseInt(match[2], 16));
  }
  if (pairs.size === 0) throw new InputError('Give at least one pair, such as 00=20.');
  return tableOf((byte) => pairs.get(byte) ?? byte);
}
