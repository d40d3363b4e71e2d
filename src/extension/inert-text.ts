const WORD_JOINER = '\u2060';

/**
 * Text for a notification or a quick input that quotes a file's name or a header. VS Code would turn `[a](command:b)`
 * in it into a link that runs a command and `$(a)` into an icon; an invisible character keeps them text.
 */
export function inertText(text: string): string {
  return text.replace(/([\]$])\(/g, `$1${WORD_JOINER}(`);
}
