import { InputError } from '../errors';
import { isScalarId, SCALARS, scalarType } from '../types/scalars';
import type { FixedType } from '../types/type';
import { nearestNames } from './nearest-names';
import { Context } from './parser/context';
import { Cursor, ParseError } from './parser/cursor';
import { parseTypeId } from './parser/declarator';
import { ARITHMETIC } from './parser/keywords';
import { atName, peekPath, splitShifts } from './parser/names';
import { atType, isTagKeyword } from './parser/specifiers';
import { bare, type CType, type Target } from './semantics/c-type';
import { layOutType } from './semantics/lay-out-type';
import { attempt, Refusal } from './semantics/refusal';
import type { TranslationUnit } from './translation-unit';

const FIXED_WIDTH_NAMES = [8, 16, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`]);

/** The type, or why it has no certain layout. */
export function typeOrReason(type: CType, target: Target): FixedType | string {
  const inner = bare(type);
  if (inner.kind === 'tag') inner.complete?.();
  if (inner.kind === 'tag' && inner.refusal) return inner.refusal.reason;
  const laid = attempt(() => layOutType(type, target));
  return laid instanceof Refusal ? laid.message : laid.type;
}

/** The type that `spelling` names at the end of the header. Throws an InputError when there is none. */
export function resolveType({ source, context: header }: TranslationUnit, spelling: string): FixedType {
  const { surroundings } = header;
  const tokens = source.expand(spelling);
  const cursor = new Cursor(header.cpp ? splitShifts(tokens) : tokens);
  header.spent = 0;
  if (cursor.done)
    throw new InputError('No type was given. Name one, such as f32, uint16_t or a struct of the header.');
  // A scope of its own, so that a spelling cannot declare anything in the header.
  const context = new Context(cursor, header.scope.copy(), {
    ...surroundings,
    gaps: [],
    packingAt: () => ({}),
    standardType: (name) =>
      surroundings.standardType(name) ?? (isScalarId(name) ? { kind: 'ready', type: scalarType(name) } : undefined),
  });
  const unknown = unknownName(context);
  if (unknown) {
    const fault = source.diagnostics.find(({ severity }) => severity === 'error');
    if (fault?.message.startsWith('Cannot read') && !header.cursor.tokens.length) throw new InputError(fault.message);
    const cause = fault ? `${fault.file}:${fault.line}: ${fault.message} ` : '';
    throw new InputError(`${cause}There is no type named ${unknown}.${suggestion(unknown, header)}`);
  }
  try {
    const type = typeOrReason(
      cursor.within({ start: 0, end: cursor.tokens.length }, () => parseTypeId(context)),
      header.target,
    );
    if (typeof type === 'string') throw new InputError(`${spelling.trim()} cannot be laid out: ${type}.`);
    return type;
  } catch (error) {
    throw error instanceof ParseError ? new InputError(`'${spelling}' is not a type: ${error.message}.`) : error;
  }
}

function unknownName(context: Context): string | undefined {
  const { cursor } = context;
  const tagged = isTagKeyword(context, cursor.text);
  if (tagged) cursor.next();
  if (!atName(cursor)) return undefined;
  const path = peekPath(cursor);
  if (context.find(path)?.kind === 'template') return undefined;
  const known = tagged ? context.scope.findTag(path) : atType(context) || path[0] === 'std';
  return known ? undefined : path.join('::');
}

function suggestion(name: string, { declared, surroundings }: Context): string {
  const names = [...declared.map((type) => type.name), ...Object.keys(SCALARS), ...FIXED_WIDTH_NAMES, ...ARITHMETIC];
  const nearest = nearestNames(name, names);
  if (nearest.length) return ` Did you mean ${new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(nearest)}?`;
  const [missing] = surroundings.missingIncludes;
  return missing
    ? ` It may be in ${missing}, which was not found.`
    : ' Use a type of the header, a C type, or a short name such as u8 or f32.';
}
