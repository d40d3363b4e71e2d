import type { Location } from '../types/type';

/**
 * A token after preprocessing. Keywords are identifiers. A `pragma` token stands for a whole `#pragma`, `_Pragma` or
 * `__pragma`, and its text is what follows the word, with macros expanded and tokens joined by single spaces.
 * A token that a macro produced has the place of the macro's use.
 */
export interface Token extends Location {
  readonly kind: 'identifier' | 'number' | 'character' | 'string' | 'punctuator' | 'pragma' | 'other';
  readonly text: string;
}

export interface Diagnostic extends Location {
  readonly severity: 'error' | 'warning';
  readonly message: string;
}
