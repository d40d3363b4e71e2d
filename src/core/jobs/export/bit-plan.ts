import type { Bits, ByteOrder } from '../../types/type';
import type { BitMove, BitMoves, Orders } from './copy-plan';

/** Converts `size` bytes that `fields` cover. Each field keeps its place in allocation order, as compilers have it. */
export function reorderBits(fields: readonly Bits[], size: number, orders: Orders): BitMoves {
  return { kind: 'bits', size, span: size, moves: fields.flatMap((bits) => movesOf(bits, bits, false, orders)) };
}

/** Writes one bit-field as an integer of `size` bytes. */
export function widenBits(bits: Bits, size: number, signed: boolean, orders: Orders): BitMoves {
  const moves = movesOf(bits, { offset: 0, width: size * 8 }, signed, orders);
  return { kind: 'bits', size, span: Math.ceil((bits.offset + bits.width) / 8), moves };
}

/** Moves the low bits of `source` to `target`. A wider target is filled with the sign, if there is one. */
export function movesOf(source: Bits, target: Bits, signed: boolean, orders: Orders): BitMove[] {
  const moves: BitMove[] = [];
  const kept = Math.min(source.width, target.width);
  for (let bit = 0; bit < (signed ? target.width : kept);) {
    const from = placeOf(source, Math.min(bit, kept - 1), orders.from);
    const to = placeOf(target, bit, orders.to);
    const isSign = bit >= kept;
    const length = isSign ? 8 - to.shift : Math.min(8 - from.shift, 8 - to.shift, kept - bit);
    const ones = (1 << length) - 1;
    const [mask, factor] = isSign ? [1, ones << to.shift] : [ones, 1 << to.shift];
    moves.push({ from: from.byte, shift: from.shift, mask, to: to.byte, factor });
    bit += length;
  }
  return moves;
}

/** Where the bit of value 2^`significance` lies. */
function placeOf({ offset, width }: Bits, significance: number, order: ByteOrder): { byte: number; shift: number } {
  const at = offset + (order === 'little' ? significance : width - 1 - significance);
  return { byte: Math.floor(at / 8), shift: order === 'little' ? at % 8 : 7 - (at % 8) };
}
