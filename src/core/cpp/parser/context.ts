import type { Location } from '../../types/type';
import type { CType, Tag, Target } from '../semantics/c-type';
import { Evaluator } from '../semantics/evaluate';
import type { Entity, Path, Scope } from '../semantics/scope';
import type { Diagnostic } from '../token';
import { locationOf, type Cursor } from './cursor';
import type { Packing } from './pragmas';

/** A place where the preprocessor could not give the compiler's text. */
export interface Gap {
  readonly location: Location;
  readonly reason: string;
}

/** What the parser reads beside the tokens. */
export interface Surroundings {
  readonly target: Target;
  readonly missingIncludes: readonly string[];
  readonly gaps: readonly Gap[];
  packingAt(brace: number): Packing;
  /** The standard type of this name, for a header that counts on its includer to have declared it. */
  standardType(name: string): CType | undefined;
}

export interface Declared {
  readonly name: string;
  readonly location: Location;
  readonly type: CType;
}

/** The state that the parsing functions share. */
export class Context {
  readonly diagnostics: Diagnostic[] = [];
  /** The named tags and the typedefs, in the order of their definitions. */
  readonly declared: Declared[] = [];
  readonly refused: Tag[] = [];
  /** The tags that the current declaration has defined so far. A syntax error in it casts doubt on them all. */
  defined: Tag[] = [];
  /** Set on reading, as C, something that only C++ allows. */
  sawCpp = false;
  /** The innermost scope that is not a record or an enum. */
  namespace: Scope;
  readonly evaluator: Evaluator;
  readonly target: Target;
  readonly cpp: boolean;

  constructor(
    readonly cursor: Cursor,
    public scope: Scope,
    readonly surroundings: Surroundings,
  ) {
    this.namespace = scope;
    this.target = surroundings.target;
    this.cpp = this.target.language === 'c++';
    this.evaluator = new Evaluator(this.target, (path) => this.find(path));
  }

  /** Where tags and enumerators are declared: C has no scope inside a record. */
  get tagScope(): Scope {
    return this.cpp ? this.scope : this.scope.root;
  }

  find(path: Path): Entity | undefined {
    const entity = this.scope.find(path, this.cpp) ?? (this.cpp ? undefined : this.scope.find(path, true));
    if (entity) return entity;
    const qualifier = path.slice(0, -1).join('');
    const type =
      qualifier === '' || qualifier === 'std' ? this.surroundings.standardType(path[path.length - 1]) : undefined;
    return type && { kind: 'type', type };
  }

  inScope<T>(scope: Scope, parse: () => T): T {
    const outer = this.scope;
    this.scope = scope;
    try {
      return this.cursor.nested(parse);
    } finally {
      this.scope = outer;
    }
  }

  report(severity: Diagnostic['severity'], location: Location, message: string): void {
    this.diagnostics.push({ ...locationOf(location), severity, message });
  }
}
