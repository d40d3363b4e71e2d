import { bare, spell, type CType } from '../semantics/c-type';
import type { Value } from '../semantics/evaluate';
import { Refusal } from '../semantics/refusal';
import type { Entity } from '../semantics/scope';
import type { Context } from './context';
import { parseDeclarator, type Declarator } from './declarator';
import { parseExpression } from './expressions';
import { parseSpecifiers, type Specifiers } from './specifiers';

/**
 * Notes the `constexpr` function whose name is at `nameAt` and whose body, if it has one, comes next. It can be called
 * when that body is a single `return` and the name has no other meaning.
 */
export function noteConstexprFunction(
  context: Context,
  specifiers: Specifiers,
  { name }: Declarator,
  nameAt: number,
): void {
  const { cursor, scope, namespace, evaluator } = context;
  if (!context.cpp || !specifiers.const) return;
  const [start, end] = [cursor.position + 1, cursor.partner];
  const type = spell(specifiers.type) === 'auto' ? undefined : specifiers.type;
  const isSimple =
    cursor.at('{') &&
    end > 0 &&
    cursor.tokens[nameAt].text === name &&
    cursor.at('return', 1) &&
    !scope.names.has(name);
  const convert = (value: Value, to: CType | undefined) => {
    const operand = { kind: 'name', path: [name], entity: { kind: 'object', type: value.type, value } } as const;
    return to ? evaluator.valueOf({ kind: 'cast', type: to, operand }) : value;
  };
  const call = (args: readonly Value[]): Value => {
    if (!isSimple) throw new Refusal(`${name}() cannot be computed: it is overloaded, or is more than one return`);
    return context.reread({ start: nameAt + 1, end, scope: scope.child(), namespace }, () => {
      cursor.within(cursor.group(), () => {
        if (!args.length) cursor.accept('void');
        args.forEach((argument, i) => {
          if (i) cursor.expect(',');
          const parameter = parseDeclarator(context, parseSpecifiers(context));
          const inner = bare(parameter.type);
          const value = convert(argument, inner.kind === 'pointer' && inner.reference ? inner.target : inner);
          context.scope.names.set(parameter.name, { kind: 'object', type: value.type, value });
          if (cursor.accept('=')) cursor.skipTo(',');
        });
      });
      const result = cursor.within({ start: start + 1, end: end - 1 }, () => parseExpression(context));
      return convert(evaluator.valueOf(result), type);
    });
  };
  const entity: Entity = { kind: 'function', returns: type, call };
  if (!scope.tags.has(name)) scope.names.set(name, entity);
}
