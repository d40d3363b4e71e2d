import type { Header } from './include-search';
import type { Lexer } from './lexer';
import { DirectiveError } from './macro';
import type { SourceToken } from './source-token';

/** An `#if` whose `#endif` is still to come. */
interface Conditional {
  readonly opening: SourceToken;
  active: boolean;
  /** No later branch can be active. */
  settled: boolean;
  hasElse: boolean;
  /** The macro of an `#ifndef` that starts the file and has no other branch. */
  guard: string | undefined;
}

/** A header that is being read, and its conditionals. */
export class OpenFile {
  private readonly conditionals: Conditional[] = [];
  skipping = false;
  /** True until a token or directive has been read. */
  untouched = true;
  /** The macro which, while defined, makes the whole file empty. Known once the file has been read. */
  guard: string | undefined;
  /** What `#line` set. It changes `__LINE__` and `__FILE__`, never the place of a token. */
  lineShift = 0;
  presumedName: string;

  constructor(
    readonly header: Header,
    readonly lexer: Lexer,
  ) {
    this.presumedName = header.path;
  }

  get unclosed(): SourceToken | undefined {
    return this.conditionals.at(-1)?.opening;
  }

  /** `absentMacro` is given when the test is just that this macro is not defined. */
  begin(opening: SourceToken, test: () => boolean, absentMacro: string | undefined): void {
    const guard = this.untouched ? absentMacro : undefined;
    this.conditionals.push({ opening, active: false, settled: this.skipping, hasElse: false, guard });
    this.choose(this.innermost(opening), test);
  }

  branch(directive: SourceToken, test: () => boolean): void {
    const conditional = this.innermost(directive);
    const { hasElse } = conditional;
    conditional.guard = undefined;
    conditional.hasElse ||= directive.text === 'else';
    this.choose(conditional, test);
    if (hasElse) throw new DirectiveError(directive, `#${directive.text} comes after #else.`);
  }

  end(directive: SourceToken): void {
    const { guard } = this.innermost(directive);
    this.conditionals.pop();
    this.skipping = this.conditionals.at(-1)?.active === false;
    if (guard !== undefined && this.lexer.peek() === undefined) this.guard = guard;
  }

  private innermost(directive: SourceToken): Conditional {
    const conditional = this.conditionals.at(-1);
    if (!conditional) throw new DirectiveError(directive, `#${directive.text} has no #if.`);
    return conditional;
  }

  /** When `test` throws, no branch is taken: either could give a wrong layout. */
  private choose(conditional: Conditional, test: () => boolean): void {
    const { settled } = conditional;
    conditional.active = false;
    conditional.settled = this.skipping = true;
    if (settled) return;
    conditional.active = conditional.settled = test();
    this.skipping = !conditional.active;
  }
}
