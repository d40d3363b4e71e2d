import type { Context } from './context';
import { locationOf, type ParseError, type TokenRange } from './cursor';
import { declareTypedef } from './declarations';
import { ARITHMETIC } from './keywords';
import { isTagKeyword, refusedType } from './specifiers';
import { beginDefinition, refuseTag } from './tags';
import type { Tag } from '../semantics/c-type';

/**
 * After a syntax error in the declaration at `start`: reports it, refuses every type that the declaration defines, and
 * moves to the next one, which is no later than `end`.
 */
export function recover(context: Context, error: ParseError, range: TokenRange): void {
  const { cursor } = context;
  const { message, location } = error;
  context.report('error', location, `${message[0].toUpperCase()}${message.slice(1)}.`);
  const reason = `there is a syntax error at line ${location.line} of ${location.file}: ${message}`;
  const stop = endOfDeclaration(context, range);
  const reached = new Set(context.defined.map(({ name }) => name));
  let typedef = false;
  for (
    cursor.position = range.start;
    cursor.position < stop;
    cursor.position = (cursor.partner || cursor.position) + 1
  ) {
    const token = cursor.peek();
    typedef ||= token.text === 'typedef';
    if (token.kind !== 'identifier') continue;
    const keyword = [cursor.peek(-1), cursor.peek(-2)].find(({ text }) => isTagKeyword(context, text));
    if (keyword && cursor.at('{', 1) && !reached.has(context.tagScope.prefix + token.text)) {
      beginDefinition(context, keyword.text as Tag['keyword'], [token.text], locationOf(token));
    } else if (typedef && !ARITHMETIC.has(token.text) && [';', ',', '['].includes(cursor.peek(1).text)) {
      declareTypedef(context, {
        name: token.text,
        location: locationOf(token),
        attributes: [],
        type: refusedType(token.text, reason),
      });
    }
  }
  for (const tag of context.defined) {
    // The syntax error is the likely cause of whatever was held against the tag before.
    tag.refusal = undefined;
    refuseTag(context, tag, reason);
  }
  cursor.position = stop;
}

function endOfDeclaration(context: Context, { start, end }: TokenRange): number {
  const { cursor } = context;
  const opensType = (text: string) => text === 'typedef' || isTagKeyword(context, text);
  cursor.position = start;
  // An unknown word before a type may be a macro that packs it, so that type is lost with the word.
  let mayStop = opensType(cursor.text) || ARITHMETIC.has(cursor.text);
  let unclosed = false;
  if (cursor.at('}')) return start + 1;
  while (cursor.position < end) {
    const { text, column } = cursor.peek();
    const begins = cursor.position > start && opensType(text) && !opensType(cursor.peek(-1).text);
    if (begins && mayStop && (column === 1 || cursor.at('}', -1))) break;
    const isBody = text === '{' && cursor.at(')', -1) && !mayStop;
    if (text === '{' && !cursor.partner) unclosed = mayStop = true;
    cursor.position = (cursor.partner || cursor.position) + 1;
    if (!unclosed && (text === ';' || isBody)) break;
  }
  return Math.min(cursor.position, end);
}
