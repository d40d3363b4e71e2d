import type { SpecialFunction } from '../../types/layout/record-plan';
import { bare, type Tag } from '../semantics/c-type';
import { atAttribute, parseAttributes } from './attributes';
import type { Context } from './context';
import type { Cursor } from './cursor';
import { CONST } from './keywords';
import { atType, parseSpecifiers } from './specifiers';

const FUNCTION_PREFIXES = new Set(['explicit', 'constexpr', 'consteval', 'inline', '__forceinline', 'virtual']);

type Passing = 'nothing' | 'value' | 'copy' | 'move' | 'other';

const CONSTRUCTORS: Record<Passing, SpecialFunction['kind']> = {
  nothing: 'default constructor',
  copy: 'copy constructor',
  move: 'move constructor',
  value: 'other constructor',
  other: 'other constructor',
};
const ASSIGNMENTS: Partial<Record<Passing, SpecialFunction['kind']>> = {
  value: 'copy assignment',
  copy: 'copy assignment',
  move: 'move assignment',
};

/** Whether a constructor, a destructor or an operator starts here. None of them has a plain name after a type. */
export function atSpecialFunction(cursor: Cursor, className?: string): boolean {
  return cursor.lookAhead(() => {
    skipPrefixes(cursor);
    if (atConstructor(cursor, className) || cursor.at('~')) return true;
    for (let ahead = 0; ; ahead++) {
      const { text } = cursor.peek(ahead);
      if (text === 'operator' || (text === '~' && cursor.at('::', ahead - 1))) return true;
      if (text === '(')
        return ahead > 2 && cursor.at('::', ahead - 2) && cursor.at(cursor.peek(ahead - 1).text, ahead - 3);
      if (['', ';', '{', '}', '=', '[', ':'].includes(text)) return false;
    }
  });
}

/** What the member function that starts here is to the layout rules, if anything. Does not pass it. */
export function peekSpecialFunction(
  context: Context,
  tag: Tag,
  className?: string,
  template = false,
): SpecialFunction | undefined {
  const { cursor } = context;
  return cursor.lookAhead(() => {
    skipPrefixes(cursor);
    let kind: SpecialFunction['kind'] | undefined;
    if (cursor.at('~')) kind = 'destructor';
    else if (atConstructor(cursor, className)) {
      cursor.next();
      kind = CONSTRUCTORS[template ? 'other' : passingOf(context, tag)];
    } else if (!template) {
      cursor.skipTo('operator', ';', '{');
      if (cursor.accept('operator') && cursor.accept('=') && cursor.at('('))
        kind = ASSIGNMENTS[passingOf(context, tag)];
    }
    cursor.skipTo(';', '{', 'default', 'delete');
    return kind && { kind, provided: !cursor.at('=', -1) };
  });
}

/** `virtual` may stand anywhere among a function's specifiers. */
export function atVirtualFunction(cursor: Cursor): boolean {
  return cursor.lookAhead(() => {
    while (cursor.peek().kind === 'identifier' || ['::', '<', '>'].includes(cursor.text) || atAttribute(cursor)) {
      if (cursor.at('virtual')) return true;
      if (atAttribute(cursor)) parseAttributes(cursor);
      else cursor.next();
    }
    return false;
  });
}

function skipPrefixes(cursor: Cursor): void {
  for (parseAttributes(cursor); FUNCTION_PREFIXES.has(cursor.text); parseAttributes(cursor)) {
    if (cursor.next().text === 'explicit' && cursor.at('(')) cursor.group();
  }
}

function atConstructor(cursor: Cursor, className?: string): boolean {
  return Boolean(className) && cursor.text === className && cursor.at('(', 1) && !cursor.at('*', 2);
}

/** How the parameter list here takes an object of the class itself. */
function passingOf(context: Context, tag: Tag): Passing {
  const { cursor } = context;
  return cursor.lookAhead(() => {
    cursor.next();
    parseAttributes(cursor);
    if (cursor.at(')') || (cursor.at('void') && cursor.at(')', 1))) return 'nothing';
    if (!atType(context)) return 'other';
    let type = bare(parseSpecifiers(context).type);
    let reference = cursor.at('&') || cursor.at('&&') ? cursor.next().text : undefined;
    if (type.kind === 'pointer' && type.reference) [reference, type] = [type.reference, bare(type.target)];
    while (CONST.has(cursor.text) || cursor.peek().kind === 'identifier') cursor.next();
    if (type !== tag || ![')', ',', '=', '['].includes(cursor.text)) return 'other';
    if (cursor.at(',')) {
      cursor.skipTo('=');
      if (!cursor.at('=')) return 'other';
    }
    return reference ? (reference === '&' ? 'copy' : 'move') : 'value';
  });
}
