import type { Location } from '../../types/type';
import type { DefinedMacro, Part } from './macro';
import { escapeQuoted, makeToken, spell, withSpace, type Report, type SourceToken } from './source-token';

/** What substitution needs from the expander. */
export interface Substituter {
  readonly report: Report;
  expandAll(tokens: readonly SourceToken[]): SourceToken[];
  tokenize(text: string, at: Location): SourceToken[];
  /** Counts work against the limits, before it is done. */
  spend(tokens: number, characters: number, at: Location): void;
}

type Tokens = readonly SourceToken[];

/**
 * The replacement list of one use of a macro. An empty argument leaves a token with no text, the standard's
 * placemarker. `args` lacks its last element when the variable arguments were left out altogether.
 */
export function substitute(
  macro: DefinedMacro,
  use: SourceToken,
  args: readonly Tokens[],
  host: Substituter,
): SourceToken[] {
  const rest = macro.variadic ? (macro.parameterCount ?? 0) - 1 : -1;
  const expansions: (Tokens | undefined)[] = [];
  const expanded = (index: number) => (expansions[index] ??= host.expandAll(args.at(index) ?? []));

  function operand(part: Part, verbatim: boolean): Tokens {
    if (part.optional) return expanded(rest).length > 0 ? replace(part.optional) : [];
    if (part.parameter === undefined) return [makeToken(part.token.kind, part.token.text, use, part.spaced)];
    return verbatim ? (args.at(part.parameter) ?? []) : expanded(part.parameter);
  }

  function replace(parts: readonly Part[]): SourceToken[] {
    const result: SourceToken[] = [];
    for (let index = 0; index < parts.length; index++) {
      const part = parts[index];
      let tokens = operand(part, part.stringified || part.pasted || parts.at(index + 1)?.pasted === true);
      host.spend(tokens.length + 1, 0, use);
      if (part.stringified) tokens = [stringify(tokens, use, host)];
      const first = tokens.at(0) ?? makeToken('other', '', use);
      const left = part.pasted ? result.pop() : undefined;
      if (!left) {
        result.push(withSpace(first, part.spaced));
      } else if (left.text === ',' && part.parameter === rest && !part.stringified) {
        // GNU: `, ## __VA_ARGS__` pastes nothing, and loses its comma when there are no variable arguments.
        if (args.length > rest) result.push(left);
        result.push(first);
      } else {
        result.push(...paste(left, first, use, host));
      }
      for (let next = 1; next < tokens.length; next++) result.push(tokens[next]);
    }
    return result;
  }

  return replace(macro.parts);
}

function stringify(tokens: Tokens, use: SourceToken, host: Substituter): SourceToken {
  const written: SourceToken[] = [];
  let spaced = false;
  for (const token of tokens) {
    host.spend(0, token.text.length + 1, use);
    spaced ||= token.spaced;
    if (token.text === '') continue;
    written.push(withSpace(token, spaced));
    spaced = false;
  }
  const text = spell(written, ({ kind, text }) =>
    kind === 'string' || kind === 'character' ? escapeQuoted(text) : text,
  );
  return makeToken('string', `"${text}"`, use);
}

function paste(left: SourceToken, right: SourceToken, use: SourceToken, host: Substituter): Tokens {
  if (right.text === '') return [left];
  if (left.text === '') return [withSpace(right, left.spaced)];
  const text = left.text + right.text;
  host.spend(0, text.length, use);
  if (left.kind === 'identifier' && right.kind === 'identifier') return [makeToken(left.kind, text, use, left.spaced)];
  const tokens = text === '/*' ? [] : host.tokenize(text, use);
  if (tokens.length === 1) return [withSpace(tokens[0], left.spaced)];
  // MSVC accepts this, and keeps both tokens.
  host.report(use, `In macro ${use.text}, pasting ${left.text} and ${right.text} does not give one token.`, 'warning');
  return [left, right];
}
