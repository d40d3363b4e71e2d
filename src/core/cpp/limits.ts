import { InputError } from '../errors';
import type { Location } from '../types/type';
import { formatCount } from '../wording';

/** What one reading of a header may use. Each is far above what real headers need. */
export const LIMITS = {
  headerText: { most: 32 * 2 ** 20, of: 'bytes of header text' },
  tokens: { most: 2_000_000, of: 'tokens in a header and its includes' },
  includeDepth: { most: 200, of: 'nested includes', hint: 'Do headers without include guards include each other?' },
  includes: { most: 100_000, of: 'includes' },
  expansionTokens: { most: 4_000_000, of: 'tokens of macro expansion' },
  expansionText: { most: 8_000_000, of: 'characters made by #, ## and pragmas' },
  macroDepth: { most: 256, of: 'nested macro arguments' },
  conditionDepth: { most: 256, of: 'nested operators in #if' },
  diagnostics: { most: 1000, of: 'preprocessor errors and warnings', hint: 'Is this a C or C++ file?' },
} satisfies Record<string, Limit>;

interface Limit {
  readonly most: number;
  readonly of: string;
  readonly hint?: string;
}

/** Ends the reading of a header. What came before `location` stands. */
export class LimitError extends InputError {
  constructor(
    { most, of, hint }: Limit,
    readonly location: Location,
  ) {
    super(`Reading stopped at the limit of ${formatCount(most)} ${of}.${hint ? ` ${hint}` : ''}`);
  }
}

export function checkLimit(limit: Limit, used: number, at: Location): void {
  if (used > limit.most) throw new LimitError(limit, at);
}
