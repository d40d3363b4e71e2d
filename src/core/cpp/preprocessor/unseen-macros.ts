import { isBuiltIn } from '../builtin/headers';
import type { Report, SourceToken } from './source-token';

/** Of each kind: inside braces and outside. Many more would bury the warning about the include itself. */
const MOST_WARNINGS = 20;
/** Such names are the compiler's and the system's, and most tests of them only tell platforms apart. */
const RESERVED = /^_[A-Z_]/;
const NEVER_FROM_A_HEADER = new Set(['__cplusplus', 'true', 'false']);

/** Warns where a conditional turns on a name that a missing include may have defined. */
export class UnseenMacros {
  private readonly warned = { inside: new Set<string>(), outside: new Set<string>() };
  private readonly undefinedHere = new Set<string>();
  private missing: string | undefined;
  private scanned = 0;
  private depth = 0;

  /** `output` is the preprocessor's result, which grows. */
  constructor(
    private readonly output: readonly SourceToken[],
    private readonly report: Report,
  ) {}

  includeMissed(written: string): void {
    this.missing = this.missing && this.missing !== written ? 'an include' : written;
    this.undefinedHere.clear();
  }

  /** After `#undef` it does not matter what the include said. */
  settle(name: string): void {
    if (this.missing) this.undefinedHere.add(name);
  }

  /** A conditional has taken `name` as not defined. */
  assumed(name: SourceToken): void {
    const { text, file } = name;
    if (!this.missing || isBuiltIn(file) || NEVER_FROM_A_HEADER.has(text) || this.undefinedHere.has(text)) return;
    const inside = this.insideBraces();
    const warned = inside ? this.warned.inside : this.warned.outside;
    if ((!inside && RESERVED.test(text)) || warned.has(text) || warned.size === MOST_WARNINGS) return;
    warned.add(text);
    const cause = `${text} is taken as not defined, but ${this.missing} was not found and may define it.`;
    this.report(name, `${cause} Layouts that depend on it may be wrong.`, 'warning');
  }

  private insideBraces(): boolean {
    for (; this.scanned < this.output.length; this.scanned++) {
      const { text } = this.output[this.scanned];
      if (text === '{') this.depth++;
      else if (text === '}') this.depth--;
    }
    return this.depth > 0;
  }
}
