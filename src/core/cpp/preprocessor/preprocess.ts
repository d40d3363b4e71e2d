import { InputError } from '../../errors';
import { ABIS } from '../../types/abi';
import { predefinedMacros } from '../builtin/predefined';
import type { HeaderFiles, HeaderOptions } from '../header-source';
import { checkLimit, LimitError, LIMITS } from '../limits';
import type { Diagnostic, Token } from '../token';
import { IncludeSearch } from './include-search';
import type { Language } from './lexer';
import { DirectiveError } from './macro';
import { Preprocessor, type MissingInclude } from './preprocessor';
import type { Report } from './source-token';

export { isBuiltIn } from '../builtin/headers';

export interface Preprocessed {
  readonly tokens: Token[];
  readonly diagnostics: Diagnostic[];
  /** Every path that was read, or looked for and missing: a change to any of them may change the result. */
  readonly files: string[];
  readonly missingIncludes: MissingInclude[];
  /** A type spelling such as `float[N]`, under the final macros. Throws an `InputError` when a macro is misused. */
  expand(this: void, text: string): Token[];
}

/** Stands for the header when there is none. */
const STANDARD_TYPES = '#include <stdint.h>\n#include <stddef.h>\n#include <stdbool.h>\n';

/** Never throws for bad input. After a limit is met, the result holds the tokens before that place. */
export function preprocess(options: HeaderOptions, files: HeaderFiles, language: Language): Preprocessed {
  const diagnostics: Diagnostic[] = [];
  const record: Report = ({ file, line, column }, message, severity = 'error') => {
    diagnostics.push({ file, line, column, severity, message });
  };
  let report: Report = (at, message, severity) => {
    checkLimit(LIMITS.diagnostics, diagnostics.length + 1, at);
    record(at, message, severity);
  };
  const search = new IncludeSearch(files, options.includePaths ?? []);
  const preprocessor = new Preprocessor(search, language, (...details) => report(...details));
  const readText = (path: string, text: string) => preprocessor.read({ path, text, nextFolder: 0 });

  try {
    readText('<built-in>', predefinedMacros(ABIS[options.abi], language));
    for (const define of options.defines ?? []) readText('<command line>', defineDirective(define));
    if (options.path === undefined) {
      readText('<built-in>', STANDARD_TYPES);
    } else {
      const start = { file: options.path, line: 1, column: 1 };
      const header = search.open(options.path, start);
      if (header) preprocessor.read(header);
      else record(start, `Cannot read ${options.path}: there is no such file.`);
    }
  } catch (error) {
    if (!(error instanceof LimitError || error instanceof DirectiveError)) throw error;
    record(error.location, error.message);
  }

  // From here on only `expand` runs, and its text is in no file that a diagnostic could point to.
  report = (_, message, severity = 'error') => {
    if (severity === 'error') throw new InputError(message);
  };
  const { tokens, missingIncludes, expander } = preprocessor;
  return {
    tokens,
    diagnostics,
    files: search.paths,
    missingIncludes,
    expand(text) {
      expander.reset();
      return expander.expandAll(expander.tokenize(text, { file: '<type>', line: 1, column: 1 }));
    },
  };
}

function defineDirective(define: string): string {
  const [line] = define.split(/[\r\n]/);
  return `#define ${line.includes('=') ? line.replace('=', ' ') : `${line} 1`}`;
}
