import type { Formula, Rule } from '../../types/variable';
import { asInteger, bare, spell, type CType } from '../semantics/c-type';
import type { MemberRules } from '../semantics/define-record';
import type { Expression } from '../semantics/expression';
import { bitsOf } from '../semantics/integers';
import { stringBytes } from '../semantics/literals';
import { attempt, MAX_NESTING, Misuse, Refusal } from '../semantics/refusal';
import type { Token } from '../token';
import type { Attribute } from './attributes';
import type { Context } from './context';
import { locationOf, ParseError, type TokenRange } from './cursor';
import { parseExpression } from './expressions';

const RULE_OF_ATTRIBUTE = new Map<string, keyof MemberRules>([
  ['binlens::at', 'at'],
  ['binlens::when', 'when'],
  ['binlens::until', 'until'],
  ['binlens::size', 'size'],
  ['binlens::expect', 'expect'],
  ['binlens::counted_by', 'count'],
  ['counted_by', 'count'],
]);

export function isRuleAttribute({ name }: Attribute): boolean {
  return name === 'counted_by' || name.startsWith('binlens::');
}

/** The rules among the attributes of the member `name`. Throws a Misuse for one that is malformed or misplaced. */
export function parseMemberRules(
  context: Context,
  name: string,
  type: CType,
  attributes: readonly Attribute[],
): MemberRules | undefined {
  let rules: MemberRules | undefined;
  const inner = bare(type);
  for (const { name: word, argument, location } of attributes.filter(isRuleAttribute)) {
    const key = RULE_OF_ATTRIBUTE.get(word);
    // On a pointer it counts what is not in the file, and an unknown type has a better reason to be refused.
    if ((key === 'count' && inner.kind === 'pointer') || inner.kind === 'refused') continue;
    const misuse = (message: string) => new Misuse(message, location);
    if (!key) throw misuse(`${word} is not an attribute; there are at, when, until, size, expect and counted_by`);
    if (!argument || argument.start === argument.end) throw misuse(`${word} needs an expression in parentheses`);
    if (rules?.[key]) throw misuse(`${word} is given twice`);
    if (key === 'until' && inner.kind !== 'array' && inner.kind !== 'run') {
      throw misuse(`${word} needs an array, not ${spell(type)}`);
    }
    if (key === 'count' && (inner.kind !== 'array' || inner.count !== undefined)) {
      throw misuse(`${word} needs an array without a size, not ${spell(type)}`);
    }
    const element = key === 'until' ? { name, members: memberNamesIn(type) } : undefined;
    const rule = attempt(() => parseRule(context, argument, element));
    if (rule instanceof Refusal) throw misuse(`${word}: ${rule.message}`);
    rules = { ...rules, [key]: rule };
  }
  return rules;
}

/** What an `until` can name beside the members before it: the element, by the array's name, and its members. */
interface Element {
  readonly name: string;
  readonly members: ReadonlySet<string>;
}

/** An expression over members. Throws a Refusal when it cannot be one. */
export function parseRule(context: Context, range: TokenRange, element?: Element): Rule {
  const { cursor, memberNames } = context;
  if (element) context.memberNames = new Set([...memberNames, ...element.members, element.name]);
  try {
    const expression = cursor.within(range, () => parseExpression(context));
    context.sawRules = true;
    return {
      formula: formulaOf(context, expression, element && !element.members.has(element.name) ? element.name : undefined),
      text: textOf(cursor.tokens.slice(range.start, range.end)),
    };
  } catch (error) {
    throw error instanceof ParseError ? new Misuse(error.message, locationOf(error.location)) : error;
  } finally {
    context.memberNames = memberNames;
  }
}

/** The names that code can use on a record, or on an element of an array of records. */
export function memberNamesIn(type: CType): Set<string> {
  const outer = bare(type);
  const tag = outer.kind === 'array' || outer.kind === 'run' ? bare(outer.element) : outer;
  if (tag.kind !== 'tag') return new Set();
  tag.complete?.();
  return new Set(tag.stream?.names ?? tag.definition?.members?.keys());
}

function formulaOf(context: Context, whole: Expression, element: string | undefined): Formula {
  const constant = (e: Expression): Formula => ({ op: 'constant', value: context.evaluator.integerOf(e).value });
  const convert = (e: Expression, depth: number): Formula => {
    if (depth > MAX_NESTING) throw new Refusal(`an expression is deeper than the limit of ${MAX_NESTING} operators`);
    const part = (inner: Expression) => convert(inner, depth + 1);
    // The compiler's own arithmetic holds wherever there is no member to read.
    const folded = (formula: Formula, ...parts: Formula[]) =>
      parts.every(({ op }) => op === 'constant') ? constant(e) : formula;
    switch (e.kind) {
      case 'string':
        return { op: 'bytes', bytes: stringBytes(e.pieces) };
      case 'name':
        if (!namesMember(context, e)) return constant(e);
        return { op: 'name', name: e.path[0] === element ? '' : e.path[0] };
      case 'member':
        return { op: 'member', of: part(e.object), name: e.name };
      case 'index':
        return { op: 'index', of: part(e.object), index: part(e.index) };
      case 'unary': {
        const { operator } = e;
        if (operator === '*' || operator === '&') throw new Refusal('a pointer cannot be followed in a file');
        const operand = part(e.operand);
        return folded(operator === '+' ? operand : { op: operator === '-' ? 'negate' : operator, operand }, operand);
      }
      case 'binary': {
        const [left, right] = [part(e.left), part(e.right)];
        return folded({ op: e.operator, left, right }, left, right);
      }
      case 'conditional': {
        const [test, yes, no] = [e.test, e.yes, e.no].map(part);
        return folded({ op: '?', test, yes, no }, test, yes, no);
      }
      case 'cast': {
        const operand = attempt(() => part(e.operand));
        if (!(operand instanceof Refusal) && operand.op !== 'constant') return cast(context, e.type, operand);
        const value = attempt(() => constant(e));
        if (value instanceof Refusal) throw operand instanceof Refusal ? operand : value;
        return value;
      }
      default:
        return constant(e);
    }
  };
  return convert(whole, 0);
}

function cast({ target }: Context, type: CType, operand: Formula): Formula {
  const integer = asInteger(type);
  if (!integer) throw new Refusal(`a member can only be cast to an integer, not to ${spell(type)}`);
  if (integer.meaning === 'bool') return { op: '!', operand: { op: '!', operand } };
  return { op: 'cast', bits: bitsOf(integer, target.abi), signed: integer.signed, operand };
}

/** A name that is no constant may be a member of a struct that will contain this one, if any struct has such a member. */
function namesMember(context: Context, { path, entity }: Expression & { kind: 'name' }): boolean {
  if (path.length > 1) return false;
  if (context.memberNames.has(path[0])) return true;
  return !(entity?.kind === 'object' && entity.value) && declaredNames(context.cursor.tokens).has(path[0]);
}

const namesByText = new WeakMap<readonly Token[], Set<string>>();
const AFTER_MEMBER = new Set([';', ',', '[', ':', '=', '{', '}', '__attribute__']);
const BEFORE_MEMBER = new Set(['>', ',', ']', ')', '}']);

/** The words that stand where a member's name could, inside any braces. */
function declaredNames(tokens: readonly Token[]): ReadonlySet<string> {
  let names = namesByText.get(tokens);
  if (names) return names;
  namesByText.set(tokens, (names = new Set()));
  let depth = 0;
  for (let i = 1; i < tokens.length - 1; i++) {
    const [before, { kind, text }] = [tokens[i - 1], tokens[i]];
    if (before.text === '{') depth++;
    else if (before.text === '}') depth--;
    const followsType = before.kind === 'identifier' || BEFORE_MEMBER.has(before.text);
    if (depth > 0 && kind === 'identifier' && followsType && AFTER_MEMBER.has(tokens[i + 1].text)) names.add(text);
  }
  return names;
}

const INFIX = /^([-+*/%&|^?:<>]|&&|\|\||<<|>>|[<>=!]=)$/;

/** With a space on each side of a binary operator, since the tokens of a macro have no places of their own. */
function textOf(tokens: readonly Token[]): string {
  let text = '';
  for (let i = 0; i < tokens.length; i++) {
    const word = 'shift' in tokens[i] ? `>${tokens[++i]?.text ?? ''}` : tokens[i].text;
    if (INFIX.test(word) && /[\w)\]'"]$/.test(text)) text += ` ${word} `;
    else text += /[\w,]$/.test(text) && /^\w/.test(word) ? ` ${word}` : word;
  }
  return text;
}
