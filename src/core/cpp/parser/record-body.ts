import { bare, spell, type Tag } from '../semantics/c-type';
import { defineRecord, layOutMember, type LaidMember } from '../semantics/define-record';
import { attempt, Refusal } from '../semantics/refusal';
import { parseAttributes, parseGnuAttributes } from './attributes';
import type { Context } from './context';
import { locationOf, type TokenRange } from './cursor';
import { atSpecialFunction, parseTemplate, parseUsing, skipFunction } from './cpp-declarations';
import { declareObject, declareTypedef, parseStaticAssert, refuseTrailingMacro } from './declarations';
import { parseDeclarator, type Declarator } from './declarator';
import { parseCount } from './expressions';
import { ACCESS, STATIC_ASSERT } from './keywords';
import { applyAttributes } from './layout-attributes';
import { parseSpecifiers, type Specifiers } from './specifiers';
import { alignmentOfTag, refuseGaps, refuseTag, type TagHead } from './tags';

const MACRO_NAME = /^[A-Z][A-Z\d]*_[A-Z\d_]+$/;

/** A record whose members are being read. */
interface Draft {
  readonly tag: Tag;
  readonly members: LaidMember[];
  classLike: boolean;
}

export function parseRecordBody(context: Context, tag: Tag, head: TagHead): void {
  const { cursor, target } = context;
  const draft: Draft = { tag, members: [], classLike: tag.keyword === 'class' };
  const body = cursor.group();
  if (head.bases) refuseTag(context, tag, 'base classes are not supported', tag.location);
  refuseGaps(context, tag, body);
  context.inScope(tag.scope ?? context.scope, () =>
    cursor.within(body, () => {
      while (cursor.position < body.end) parseMember(context, draft);
    }),
  );
  const attributes = [...head.attributes, ...parseGnuAttributes(cursor)];
  if (tag.refusal) return;
  const refusal = attempt(() => {
    const alignment = alignmentOfTag(context, tag, attributes);
    tag.definition = defineRecord(
      tag,
      { ...draft, ...alignment, pragmaPack: pragmaPackOf(context, tag, body) },
      target,
    );
  });
  if (refusal) refuseTag(context, tag, refusal, tag.location);
}

function pragmaPackOf(context: Context, tag: Tag, body: TokenRange): number | undefined {
  const [open, close] = [body.start - 1, body.end].map((brace) => context.surroundings.packingAt(brace));
  if (open.doubt) throw new Refusal(open.doubt);
  if (open.pack !== close.pack) {
    const message = `#pragma pack changes inside ${spell(tag)}. The value at its opening brace is used, as clang does; other compilers may differ.`;
    context.report('warning', tag.location, message);
  }
  return open.pack;
}

function parseMember(context: Context, draft: Draft): void {
  const { cursor } = context;
  if (cursor.accept(';') || cursor.accept('__extension__')) return;
  if (STATIC_ASSERT.has(cursor.text)) return parseStaticAssert(context);
  if (context.cpp && parseClassMember(context, draft)) return;
  const location = locationOf(cursor.peek());
  const specifiers = parseSpecifiers(context);
  if (specifiers.typedef || specifiers.static) context.sawCpp = true;
  if (cursor.accept(';')) {
    if (isAnonymousMember(context, specifiers)) addMember(context, draft, { ...specifiers, name: '', location });
    return;
  }
  do {
    const declarator = parseDeclarator(context, specifiers);
    if (!declarator.name && !cursor.at(':')) throw cursor.expected("a member's name");
    if (specifiers.typedef) declareTypedef(context, declarator);
    else if (bare(declarator.type).kind === 'function') return skipMethod(context, draft, specifiers, declarator);
    else if (specifiers.static) declareObject(context, specifiers, declarator);
    else parseDataMember(context, draft, specifiers, declarator);
  } while (cursor.accept(','));
  // Compilers forgive a last member without its semicolon.
  if (!cursor.at('}')) cursor.expect(';');
}

/** Passes what only a C++ class can hold, if that is what comes next. */
function parseClassMember(context: Context, draft: Draft): boolean {
  const { cursor } = context;
  const { position } = cursor;
  parseAttributes(cursor);
  if (ACCESS.has(cursor.text) && cursor.at(':', 1)) {
    draft.classLike ||= !cursor.at('public');
    cursor.position += 2;
  } else if (cursor.at('using')) parseUsing(context);
  else if (cursor.at('template')) {
    draft.classLike = true;
    parseTemplate(context);
  } else if (cursor.at('friend')) skipFunction(cursor);
  else if (hasVirtual(context)) {
    refuseTag(context, draft.tag, 'virtual functions are not supported', cursor.peek());
    skipFunction(cursor);
  } else if (atSpecialFunction(cursor, draft.tag.name?.split('::').at(-1))) {
    draft.classLike = true;
    skipFunction(cursor);
  } else {
    cursor.position = position;
    return false;
  }
  return true;
}

/** `virtual` may stand anywhere among a function's specifiers. */
function hasVirtual({ cursor }: Context): boolean {
  for (let ahead = 0; cursor.peek(ahead).kind === 'identifier'; ahead++) if (cursor.at('virtual', ahead)) return true;
  return false;
}

function skipMethod(context: Context, { tag }: Draft, { type }: Specifiers, { name, location }: Declarator): void {
  const { cursor } = context;
  context.sawCpp = true;
  if (!context.cpp || cursor.at(',')) refuseTag(context, tag, 'a function cannot be a member here', location, name);
  else if (type.kind === 'refused' && MACRO_NAME.test(type.name)) {
    refuseTag(context, tag, `${type.name} may be a macro that adds members, and it is not defined`, location);
  }
  skipFunction(cursor);
}

function isAnonymousMember({ cpp, target }: Context, { type, typedef }: Specifiers): boolean {
  const inner = bare(type);
  // A lone unknown word may be a macro that declares members, so it is kept, and refused.
  if (inner.kind === 'refused') return true;
  if (typedef || inner.kind !== 'tag' || inner.keyword === 'enum') return false;
  // Microsoft's C also embeds a struct that has a name.
  return (type.kind === 'tag' && !type.name) || (!cpp && target.abi.records === 'msvc');
}

function parseDataMember(context: Context, draft: Draft, specifiers: Specifiers, declarator: Declarator): void {
  const { cursor } = context;
  const width = cursor.accept(':') ? attempt(() => parseCount(context)) : undefined;
  const attributes = [...declarator.attributes, ...parseAttributes(cursor)];
  if (cursor.at('=') || cursor.at('{')) {
    context.sawCpp = draft.classLike = true;
    skipInitialiser(context);
  }
  if (/packed|aligned/i.test(declarator.name)) refuseTrailingMacro(context, specifiers, declarator);
  if (width instanceof Refusal)
    refuseTag(
      context,
      draft.tag,
      `its width is not known: ${width.message}`,
      declarator.location,
      declarator.name || '(unnamed)',
    );
  else addMember(context, draft, { ...declarator, attributes }, width);
  if (context.cpp && declarator.name)
    context.scope.names.set(declarator.name, { kind: 'object', type: declarator.type });
}

/** A missing semicolon must not let an initialiser swallow the next member. */
function skipInitialiser({ cursor }: Context): void {
  cursor.accept('=');
  let afterOperand = false;
  while (![',', ';', '}'].includes(cursor.text) && !cursor.done) {
    const { kind, text } = cursor.peek();
    if (afterOperand && kind === 'identifier') throw cursor.expected("';'");
    afterOperand = text === '{' || kind === 'number' || kind === 'string' || kind === 'character';
    cursor.skip();
  }
}

function addMember(
  context: Context,
  { tag, members }: Draft,
  { name, location, type, attributes }: Declarator,
  width?: number,
): void {
  const member = attempt(() =>
    layOutMember({ name, location, width, ...applyAttributes(context, type, attributes) }, context.target),
  );
  if (member instanceof Refusal) refuseTag(context, tag, member, location, name || '(unnamed)');
  else members.push(member);
}
