import type { CType, Tag } from './c-type';
import type { Value } from './evaluate';
import type { Refusal } from './refusal';
import type { Template } from './template';

/** What an ordinary name stands for. */
export type Entity =
  | { readonly kind: 'type'; readonly type: CType }
  | { readonly kind: 'object'; readonly type: CType; readonly value?: Value | Refusal }
  | { readonly kind: 'template'; readonly template: Template }
  | { readonly kind: 'function'; readonly returns?: CType; call(args: readonly Value[]): Value }
  | { readonly kind: 'namespace'; readonly scope: Scope };

/** A name with its qualifiers: `a::b` is `['a', 'b']`, and `::b` is `['', 'b']`. */
export type Path = readonly string[];

/** The names declared in a file, a namespace, a record or an enum. */
export class Scope {
  readonly names = new Map<string, Entity>();
  readonly tags = new Map<string, Tag>();
  /** Namespaces whose names are seen here: inline and unnamed ones, and those of `using namespace`. */
  readonly imports = new Set<Scope>();
  /** Bases that depend on a template's parameters, in which only a qualified name is looked up. */
  readonly dependentBases = new Set<Scope>();
  /** For `std`: the built-in library, read when a name is first missed here. */
  library?: () => Scope | undefined;

  constructor(
    readonly parent?: Scope,
    /** What goes before a name declared here: `sim::`. */
    readonly prefix = '',
    /** Whether it holds a template's parameters, or lies inside one that does. */
    readonly templated: boolean = parent?.templated ?? false,
  ) {}

  get root(): Scope {
    return this.parent?.root ?? this;
  }

  child(name?: string): Scope {
    return new Scope(this, name ? `${this.prefix}${name}::` : this.prefix);
  }

  /** The same names, in a scope that can be added to without changing this one. */
  copy(): Scope {
    const copy = new Scope(this.parent, this.prefix);
    copy.imports.add(this);
    return copy;
  }

  /** With `tagsAreTypes`, as in C++, a struct's name needs no keyword. */
  find(path: Path, tagsAreTypes: boolean): Entity | undefined {
    return this.search(path, tagsAreTypes ? entityIn : (scope, name) => scope.names.get(name));
  }

  /** What `path` names after this scope's own name and `::`. */
  findMember([name, ...rest]: Path): Entity | undefined {
    let entity = this.within(name, entityIn);
    for (const inner of rest) entity = entity && scopeOf(entity)?.within(inner, entityIn);
    return entity;
  }

  /** Whether what `name` means here may depend on a template's parameters. */
  isDependent(name: string): boolean {
    return this.templated && (this.names.has(name) || this.tags.has(name) || Boolean(this.parent?.isDependent(name)));
  }

  findTag(path: Path): Tag | undefined {
    return this.search(path, (scope, name) => scope.tags.get(name));
  }

  /** The namespace, record or enum that `path` names. */
  findScope(path: Path): Scope | undefined {
    return this.search(path, scopeIn);
  }

  private search<T>(path: Path, pick: Picker<T>): T | undefined {
    if (path.length === 1) return this.outward(path[0], pick);
    let scope = path[0] ? this.outward(path[0], scopeIn) : this.root;
    for (const name of path.slice(1, -1)) scope = scope?.within(name, scopeIn);
    return scope?.within(path[path.length - 1], pick);
  }

  private outward<T>(name: string, pick: Picker<T>): T | undefined {
    return this.within(name, pick, false) ?? this.parent?.outward(name, pick);
  }

  private within<T>(name: string, pick: Picker<T>, qualified = true): T | undefined {
    if (!this.imports.size && !this.dependentBases.size && !this.library) return pick(this, name);
    // A set visits what is added to it on the way, and each scope once, though imports may form a cycle.
    const reached = new Set<Scope>([this]);
    for (const scope of reached) {
      const found = pick(scope, name);
      if (found) return found;
      for (const imported of scope.imports) reached.add(imported);
      const library = scope.library?.();
      if (library) reached.add(library);
      if (qualified || scope !== this) for (const base of scope.dependentBases) reached.add(base);
    }
    return undefined;
  }
}

type Picker<T> = (scope: Scope, name: string) => T | undefined;

function entityIn(scope: Scope, name: string): Entity | undefined {
  const tag = scope.tags.get(name);
  return scope.names.get(name) ?? (tag && { kind: 'type', type: tag });
}

function scopeIn(scope: Scope, name: string): Scope | undefined {
  const entity = scope.names.get(name);
  return entity?.kind === 'namespace' || entity?.kind === 'type' ? scopeOf(entity) : scope.tags.get(name)?.scope;
}

/** The names inside a namespace, a record or an enum. */
export function scopeOf(entity: Entity): Scope | undefined {
  if (entity.kind !== 'type') return entity.kind === 'namespace' ? entity.scope : undefined;
  const type = entity.type.kind === 'alias' ? entity.type.target : entity.type;
  if (type.kind !== 'tag') return undefined;
  type.complete?.();
  return type.scope;
}
