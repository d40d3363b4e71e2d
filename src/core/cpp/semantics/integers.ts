import type { Abi, IntegerName } from '../../types/abi';
import type { IntegerType } from './c-type';

/** From the lowest conversion rank to the highest. */
export const INTEGER_NAMES: readonly IntegerName[] = ['char', 'short', 'int', 'long', 'long long', '__int128'];

export function integer(base: IntegerName, signed: boolean): IntegerType {
  const name = signed ? (base === 'char' ? 'signed char' : base) : `unsigned ${base}`;
  return { kind: 'integer', name, base, signed };
}

export const INT = integer('int', true);
export const BOOL: IntegerType = { ...integer('char', false), name: 'bool', meaning: 'bool' };

export function sizeType(abi: Abi): IntegerType {
  return integer(abi.sizeType, false);
}

export const CHARACTER_NAMES = ['char', 'wchar_t', 'char8_t', 'char16_t', 'char32_t'] as const;
export type CharacterName = (typeof CHARACTER_NAMES)[number];

export function character(name: CharacterName, abi: Abi): IntegerType {
  const types = {
    char: integer('char', abi.charSigned),
    wchar_t: integer(abi.wchar.type, abi.wchar.signed),
    char8_t: integer('char', false),
    char16_t: integer(abi.int16Type, false),
    char32_t: integer(abi.int32Type, false),
  };
  return { ...types[name], name, meaning: 'char' };
}

export function bitsOf({ base }: IntegerType, abi: Abi): number {
  return base === '__int128' ? 128 : abi.types[base].size * 8;
}

/** `value` converted to `type`. */
export function wrap(value: bigint, type: IntegerType, abi: Abi): bigint {
  if (type.meaning === 'bool') return value ? 1n : 0n;
  return type.signed ? BigInt.asIntN(bitsOf(type, abi), value) : BigInt.asUintN(bitsOf(type, abi), value);
}

export function fits(value: bigint, type: IntegerType, abi: Abi): boolean {
  return wrap(value, type, abi) === value;
}

const rankOf = ({ base }: IntegerType) => INTEGER_NAMES.indexOf(base);

/** C's integer promotions. */
export function promote(type: IntegerType, abi: Abi): IntegerType {
  if (rankOf(type) >= rankOf(INT)) return integer(type.base, type.signed);
  return integer('int', type.signed || bitsOf(type, abi) < bitsOf(INT, abi));
}

/** C's usual arithmetic conversions. */
export function commonInteger(left: IntegerType, right: IntegerType, abi: Abi): IntegerType {
  const [low, high] = [promote(left, abi), promote(right, abi)].sort((a, b) => rankOf(a) - rankOf(b));
  return integer(high.base, high.signed && (low.signed || bitsOf(high, abi) > bitsOf(low, abi)));
}
