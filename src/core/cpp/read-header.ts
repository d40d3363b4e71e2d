import { InputError } from '../errors';
import type { AbiName } from '../types/abi';
import type { Location, FixedType } from '../types/type';
import type { HeaderFiles } from './header-source';
import type { Context, Declared } from './parser/context';
import { isBuiltIn } from './preprocessor/preprocess';
import { resolveType, typeOrReason } from './resolve-type';
import { bare, type CType, type Language } from './semantics/c-type';
import type { Diagnostic } from './token';
import { parseUnit, type ReaderOptions } from './translation-unit';

export type { ReaderOptions };

/** `refusal` is a clause without a full stop: `member pos: the type Vec3 is not defined`. */
export type NamedType = { readonly name: string; readonly location: Location } & (
  { readonly type: FixedType } | { readonly refusal: string }
);

export interface Header {
  readonly abi: AbiName;
  /** What the header was read as. */
  readonly language: Language;
  /** The named records, enums and typedefs of the header and its includes, but for those that never have a size. */
  readonly types: NamedType[];
  readonly diagnostics: Diagnostic[];
  /** Every path that was read, or looked for and missing. */
  readonly files: string[];
  /**
   * Any type-id, such as `struct Particle`, `unsigned long` or `float[3][4]`, and the short names such as `f32` unless
   * the header defines them. Throws an InputError for one that is unknown or refused.
   */
  resolve(this: void, spelling: string): FixedType;
}

const PACKS = [1, 2, 4, 8, 16];

/** Faults in the header come back as diagnostics and refusals. */
export function readHeader(options: ReaderOptions, files: HeaderFiles): Header {
  if (options.pack !== undefined && !PACKS.includes(options.pack)) {
    throw new InputError(`The default packing must be 1, 2, 4, 8 or 16, not ${options.pack}.`);
  }
  const unit = parseUnit(options, files);
  const { source, context } = unit;
  const named = ({ name, location, type }: Declared): NamedType => {
    const result = typeOrReason(type, context.target);
    return typeof result === 'string' ? { name, location, refusal: result } : { name, location, type: result };
  };
  // Laying out a typedef may be what first needs an instance.
  const declared = distinct(context.declared).map(named);
  return {
    abi: options.abi,
    language: context.target.language,
    types: [...declared, ...distinct(context.instances).map(named)],
    diagnostics: [...source.diagnostics, ...context.diagnostics, ...refusalWarnings(context)],
    files: source.files,
    resolve: (spelling) => resolveType(unit, spelling),
  };
}

/** One entry a name. Where a tag and a typedef share one, the typedef has it, as in `resolve`. */
function distinct(declared: readonly Declared[]): Declared[] {
  const byName = new Map<string, Declared>();
  for (const entry of declared) {
    if (isBuiltIn(entry.location.file) || isSizeless(entry.type)) continue;
    const rival = byName.get(entry.name);
    const [tag, alias] = entry.type.kind === 'tag' ? [entry, rival] : [rival, entry];
    if (tag?.type.kind !== 'tag' || !alias) byName.set(entry.name, entry);
    else {
      const same = bare(alias.type) === tag.type;
      byName.set(entry.name, same ? { ...alias, location: tag.location } : alias);
      const name = `${tag.type.keyword} ${tag.name}`;
      if (!same) byName.set(name, { ...tag, name });
    }
  }
  return [...byName.values()];
}

/** `void`, a function, or a handle to a struct that is never defined. */
function isSizeless(type: CType): boolean {
  const inner = bare(type);
  return inner.kind === 'tag'
    ? !inner.definition && !inner.refusal && !inner.origin
    : inner.kind === 'void' || inner.kind === 'function';
}

/** An unnamed tag is left to the record that holds it. */
function refusalWarnings({ refused }: Context): Diagnostic[] {
  return refused.flatMap(({ name, refusal }) =>
    name && refusal?.location && !isBuiltIn(refusal.location.file)
      ? [
          {
            ...refusal.location,
            severity: 'warning' as const,
            message: `${name} cannot be laid out: ${refusal.reason}.`,
          },
        ]
      : [],
  );
}
