import { InputError } from '../errors';

/** No shell gives these characters a meaning. A leading `-` is safe only in a plain flag: PowerShell splits `-a.b`. */
const PLAIN = /^(--?[a-z][a-z-]*|[\w/][\w./-]*)$/i;

const QUOTERS = {
  posix: (word: string) => `'${word.replaceAll("'", "'\\''")}'`,
  fish: (word: string) => `'${word.replace(/['\\]/g, '\\$&')}'`,
  // PowerShell takes typographic quotes for plain ones.
  powershell: (word: string) => `'${word.replace(/['\u2018-\u201b]/g, '$&$&')}'`,
  cmd(word: string) {
    if (/[\r\n]/.test(word)) throw new InputError('The Command Prompt cannot take a name with a line break.');
    // Backslashes count double before a quote, and % can only be escaped outside the quotes.
    const quoted = (part: string) => `"${part.replace(/(\\*)("|$)/g, '$1$1$2$2')}"`;
    return word.split('%').map(quoted).join('^%');
  },
};

export type Shell = keyof typeof QUOTERS;

const PROGRAMS: Readonly<Record<string, Shell>> = {
  fish: 'fish',
  pwsh: 'powershell',
  powershell: 'powershell',
  cmd: 'cmd',
};

/** The syntax of the shell at `path`. */
export function shellOf(path: string): Shell {
  return PROGRAMS[path.toLowerCase().replace(/^.*[\\/]|\.exe$/g, '')] ?? 'posix';
}

/** The line that `shell` splits into exactly these words. The first is a plain program name. */
export function shellLine(words: readonly string[], shell: Shell): string {
  return words.map((word) => (PLAIN.test(word) ? word : QUOTERS[shell](word))).join(' ');
}
