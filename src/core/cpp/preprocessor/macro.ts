import type { Location } from '../../types/type';
import type { SourceToken } from './source-token';

/** One element of a replacement list. */
export interface Part {
  readonly token: SourceToken;
  /** The index of the parameter that `token` names. */
  readonly parameter: number | undefined;
  /** The contents of a `__VA_OPT__`. */
  readonly optional: readonly Part[] | undefined;
  /** `#` came before it. */
  readonly stringified: boolean;
  /** `##` came before it. */
  readonly pasted: boolean;
  readonly spaced: boolean;
}

export interface DefinedMacro {
  /** Undefined for an object-like macro. A variadic macro's last parameter counts as one. */
  readonly parameterCount: number | undefined;
  readonly variadic: boolean;
  readonly parts: readonly Part[];
  /** True while its own expansion is being read. */
  expanding: boolean;
}

/** A macro such as `__LINE__` or `__has_include`. Its operand is what stands in its parentheses, unexpanded. */
export interface ComputedMacro {
  readonly takesOperand: boolean;
  compute(use: SourceToken, operand: readonly SourceToken[]): number | string;
}

export type Macro = DefinedMacro | ComputedMacro;

/** A mistake that costs one directive. */
export class DirectiveError extends Error {
  constructor(
    readonly location: Location,
    message: string,
  ) {
    super(message);
  }
}

/** `tokens` is what follows the name in a `#define`. */
export function parseMacro(name: SourceToken, tokens: readonly SourceToken[]): DefinedMacro {
  if (tokens.at(0)?.text !== '(' || tokens[0].spaced) {
    return { parameterCount: undefined, variadic: false, parts: parseParts(tokens), expanding: false };
  }
  const parameters = new Map<string, number>();
  const malformed = (at = name) => new DirectiveError(at, `The parameter list of macro ${name.text} is malformed.`);
  let variadic = false;
  let index = 1;
  while (index > 1 || tokens.at(index)?.text !== ')') {
    const token = tokens.at(index);
    const named = token?.kind === 'identifier';
    if (named) index++;
    variadic = tokens.at(index)?.text === '...';
    if (variadic) index++;
    if (!(named || variadic) || (named && parameters.has(token.text))) throw malformed(token);
    parameters.set(named ? token.text : '__VA_ARGS__', parameters.size);
    if (tokens.at(index)?.text === ')') break;
    if (variadic || tokens.at(index)?.text !== ',') throw malformed(tokens.at(index));
    index++;
  }
  const parts = parseParts(tokens.slice(index + 1), parameters, variadic);
  return { parameterCount: parameters.size, variadic, parts, expanding: false };
}

function parseParts(
  tokens: readonly SourceToken[],
  parameters?: ReadonlyMap<string, number>,
  allowsOptional = false,
): Part[] {
  const parts: Part[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const pasted = tokens[index].text === '##';
    if (pasted && (index === 0 || ++index === tokens.length)) {
      throw new DirectiveError(tokens[0], '## needs a token on each side.');
    }
    const first = tokens[index];
    const stringified = parameters !== undefined && first.text === '#';
    const token = tokens.at(stringified ? ++index : index) ?? first;
    const parameter = parameters?.get(token.text);
    let optional: Part[] | undefined;
    if (allowsOptional && token.text === '__VA_OPT__') {
      const end = closingParenthesis(tokens, index + 1);
      if (end === undefined) throw new DirectiveError(token, '__VA_OPT__ needs its contents in parentheses.');
      optional = parseParts(tokens.slice(index + 2, end), parameters);
      index = end;
    }
    if (stringified && parameter === undefined && !optional) {
      throw new DirectiveError(first, '# must be followed by a parameter of the macro.');
    }
    parts.push({ token, parameter, optional, stringified, pasted, spaced: first.spaced });
  }
  return parts;
}

function closingParenthesis(tokens: readonly SourceToken[], open: number): number | undefined {
  if (tokens.at(open)?.text !== '(') return undefined;
  for (let index = open, depth = 0; index < tokens.length; index++) {
    if (tokens[index].text === '(') depth++;
    else if (tokens[index].text === ')' && --depth === 0) return index;
  }
  return undefined;
}
