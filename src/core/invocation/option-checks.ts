import { InputError, messageOf } from '../errors';
import { parseAmount } from '../values/offset-expression';

/** Gives an option's value in its one stored form, or throws what it must be. */
export type Check<Value> = (value: unknown) => Value;
export type Checks<Options> = { readonly [Key in keyof Options]-?: Check<NonNullable<Options[Key]>> };

/** How a message spells an option. */
export type Naming = (key: string) => string;
export const asKey: Naming = (key) => `"${key}"`;
export const asFlag: Naming = (key) => `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

export const text: Check<string> = (value) => {
  if (typeof value === 'string' && value.trim()) return value;
  throw new InputError('must be a text that is not empty.');
};

export const flag: Check<boolean> = (value) => {
  if (typeof value === 'boolean') return value;
  throw new InputError('must be true or false.');
};

export const amount: Check<number> = (value) => {
  let number = value;
  try {
    if (typeof value === 'string') number = parseAmount(value);
  } catch (error) {
    throw new InputError(`is not a number: ${messageOf(error)}`);
  }
  if (typeof number === 'number' && Number.isSafeInteger(number) && number >= 0) return number;
  throw new InputError('must be a whole number that is not negative.');
};

export function oneOf<const Value extends string | number>(values: readonly Value[]): Check<Value> {
  return (value) => {
    const found = values.find((known) => String(known) === String(value));
    if (found === undefined) throw new InputError(`must be one of ${values.join(', ')}.`);
    return found;
  };
}

/** A single value stands for a list of one. */
export function listOf<Value>(check: Check<Value>): Check<Value[]> {
  return (value) => [value].flat().map(check);
}

/** Options from outside the program. One that is `null` or `undefined` is absent. */
export function checkOptions<Options>(given: unknown, checks: Checks<Options>, name: Naming): Partial<Options> {
  if (typeof given !== 'object' || given === null || Array.isArray(given)) {
    throw new InputError('The options must be an object, such as { "output": "out.bin" }.');
  }
  const checked: Partial<Options> = {};
  for (const [key, value] of Object.entries(given)) {
    if (!Object.hasOwn(checks, key)) {
      throw new InputError(`${name(key)} is not an option. The options are ${Object.keys(checks).join(', ')}.`);
    }
    if (value === undefined || value === null) continue;
    try {
      checked[key as keyof Options] = checks[key as keyof Options](value);
    } catch (error) {
      throw new InputError(`${name(key)} ${messageOf(error)}`);
    }
  }
  return checked;
}

export function required<Value>(value: Value | undefined, key: string, name: Naming): Value {
  if (value === undefined) throw new InputError(`${name(key)} is missing.`);
  return value;
}
