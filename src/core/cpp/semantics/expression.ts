import type { CType } from './c-type';
import type { Entity, Path } from './scope';

export type UnaryOperator = '+' | '-' | '~' | '!' | '*' | '&';
export type Comparison = '<' | '>' | '<=' | '>=' | '==' | '!=';
export type Arithmetic = '*' | '/' | '%' | '+' | '-' | '<<' | '>>' | '&' | '^' | '|';
export type BinaryOperator = Arithmetic | Comparison | '&&' | '||';
export type Measure = 'size' | 'align' | 'preferredAlign';

/** An expression as written. Names are looked up when it is evaluated, so it can be evaluated in any environment. */
export type Expression =
  | { readonly kind: 'number' | 'character'; readonly text: string }
  | { readonly kind: 'string'; readonly pieces: readonly string[] }
  | { readonly kind: 'boolean'; readonly value: boolean }
  | { readonly kind: 'name'; readonly path: Path; /** Bypasses the lookup. */ readonly entity?: Entity }
  | { readonly kind: 'unary'; readonly operator: UnaryOperator; readonly operand: Expression }
  | {
      readonly kind: 'binary';
      readonly operator: BinaryOperator;
      readonly left: Expression;
      readonly right: Expression;
    }
  | { readonly kind: 'conditional'; readonly test: Expression; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: 'cast'; readonly type: CType; readonly operand: Expression }
  | { readonly kind: 'measureType'; readonly measure: Measure; readonly type: CType }
  | { readonly kind: 'measureValue'; readonly measure: Measure; readonly operand: Expression }
  | { readonly kind: 'member'; readonly object: Expression; readonly name: string }
  | { readonly kind: 'index'; readonly object: Expression; readonly index: Expression }
  | {
      readonly kind: 'call';
      readonly callee: Expression;
      /** Absent when they cannot be parsed. */ readonly args?: readonly Expression[];
    };
