import type { Enumerator } from '../../types/type';
import { spell, type Definition, type IntegerType, type Tag, type Target } from './c-type';
import { fits, integer, INTEGER_NAMES } from './integers';
import { integerScalar } from './lay-out-type';
import { Refusal } from './refusal';

/** The first integer type that holds every value: from `int` up, or from `char` up when `smallest`. */
export function integerHolding(
  values: readonly bigint[],
  signed: boolean,
  smallest: boolean,
  { abi }: Target,
): IntegerType {
  const type = INTEGER_NAMES.slice(smallest ? 0 : INTEGER_NAMES.indexOf('int'), -1)
    .map((base) => integer(base, signed))
    .find((candidate) => values.every((value) => fits(value, candidate, abi)));
  if (!type) throw new Refusal('no integer type holds all its values');
  return type;
}

/** `align` is from an attribute; else 0. */
export function defineEnum(
  tag: Tag,
  underlying: IntegerType,
  enumerators: readonly Enumerator[],
  align: number,
  target: Target,
): Definition {
  const scalar = integerScalar({ ...underlying, meaning: undefined }, target);
  const type = { ...scalar, name: spell(tag), align: align || scalar.align, enumerators };
  return { type, naturalAlign: type.align, alignFixed: align > 0, innerAlign: 0, depth: 0, underlying };
}
