import { InputError } from '../errors';
import { isScalarId, SCALARS, scalarType } from '../types/scalars';
import type { Location, Type } from '../types/type';
import { nearestNames } from './nearest-names';
import { Context } from './parser/context';
import { Cursor, ParseError } from './parser/cursor';
import { parseTypeId } from './parser/declarator';
import { ARITHMETIC } from './parser/keywords';
import { atName, peekPath, splitShifts } from './parser/names';
import { atType, isTagKeyword } from './parser/specifiers';
import { bare, type CType } from './semantics/c-type';
import { checkRules } from './semantics/check-rules';
import { Describer } from './semantics/describe-type';
import { attempt, Misuse, Refusal } from './semantics/refusal';
import type { TranslationUnit } from './translation-unit';

const FIXED_WIDTH_NAMES = [8, 16, 32, 64].flatMap((bits) => [`int${bits}_t`, `uint${bits}_t`]);

/** The result of `make`, or why `type` has no certain layout. */
export function typeOrRefusal(type: CType, make: () => Type): Type | Refusal {
  const inner = bare(type);
  if (inner.kind === 'tag') inner.complete?.();
  if (inner.kind !== 'tag' || !inner.refusal) return attempt(make);
  const { reason, misuse, location } = inner.refusal;
  return misuse && location ? new Misuse(reason, location) : new Refusal(reason);
}

/** The type that `spelling` names at the end of the header. Throws an InputError when there is none. */
export function resolveType({ source, context: header }: TranslationUnit, spelling: string): Type {
  const { surroundings } = header;
  const tokens = source.expand(spelling);
  const cursor = new Cursor(splitShifts(tokens));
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
    const written = cursor.within({ start: 0, end: cursor.tokens.length }, () => parseTypeId(context));
    const type = typeOrRefusal(written, () => {
      const described = new Describer(header.target).describe(written);
      if (header.sawRules || context.sawRules) checkRules(described);
      return described;
    });
    if (!(type instanceof Refusal)) return type;
    const place = type instanceof Misuse ? placeIn(source.files, type.location) : '';
    throw new InputError(`${place}${spelling.trim()} cannot be laid out: ${type.message}.`);
  } catch (error) {
    throw error instanceof ParseError ? new InputError(`'${spelling}' is not a type: ${error.message}.`) : error;
  }
}

/** Nothing for a place in the spelling itself. */
function placeIn(files: readonly string[], { file, line, column }: Location): string {
  return files.includes(file) ? `${file}:${line}:${column}: ` : '';
}

function unknownName(context: Context): string | undefined {
  const { cursor } = context;
  const tagged = isTagKeyword(context, cursor.text);
  if (tagged) cursor.next();
  if (!atName(cursor) || (tagged && cursor.tokens.some(({ text }) => text === '{'))) return undefined;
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
