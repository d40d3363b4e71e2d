import type { Arithmetic, BinaryOperator, Comparison } from './expression';

type Operation<T, R = T> = (a: T, b: T) => R;

export const COMPARISONS: Record<Comparison, Operation<bigint | number, boolean>> = {
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

export const INTEGER_OPERATIONS: Record<Arithmetic, Operation<bigint>> = {
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '<<': (a, b) => a << b,
  '>>': (a, b) => a >> b,
  '&': (a, b) => a & b,
  '^': (a, b) => a ^ b,
  '|': (a, b) => a | b,
};

export const FLOAT_OPERATIONS: Partial<Record<Arithmetic, Operation<number>>> = {
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
};

export function isComparison(operator: BinaryOperator): operator is Comparison {
  return operator in COMPARISONS;
}
