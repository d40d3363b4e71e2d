import type { Location } from '../../types/type';
import type { Diagnostic, Token } from '../token';

/** A token with what only the preprocessor needs to know about it. */
export interface SourceToken extends Token {
  /** White space came before it, which `#` keeps. */
  readonly spaced: boolean;
  /** It named a macro inside that macro's own expansion, so it never expands again. */
  readonly frozen: boolean;
}

export type Report = (at: Location, message: string, severity?: Diagnostic['severity']) => void;

/** Every token is made here, so that all have one shape and the loops over them stay fast. */
export function makeToken(
  kind: Token['kind'],
  text: string,
  at: Location,
  spaced = false,
  frozen = false,
): SourceToken {
  return { kind, text, file: at.file, line: at.line, column: at.column, spaced, frozen };
}

export function withSpace(token: SourceToken, spaced: boolean): SourceToken {
  return token.spaced === spaced ? token : makeToken(token.kind, token.text, token, spaced, token.frozen);
}

/** The tokens as they were written, with each run of white space as one space. */
export function spell(tokens: readonly SourceToken[], textOf = (token: SourceToken) => token.text): string {
  return tokens.map((token, index) => (index > 0 && token.spaced ? ' ' : '') + textOf(token)).join('');
}

export function escapeQuoted(text: string): string {
  return text.split('\\').join('\\\\').replaceAll('"', '\\"').replaceAll('\n', '\\n');
}

/** The text of a string literal, as `_Pragma` reads it. */
export function unquote(literal: string): string {
  return literal.slice(literal.indexOf('"') + 1, -1).replace(/\\(["\\])/g, '$1');
}
