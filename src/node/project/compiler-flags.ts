import { resolve } from 'node:path';

/** What a compiler's command line says about layout. */
export interface BuildFlags {
  readonly includePaths: readonly string[];
  readonly defines: readonly string[];
  readonly shortEnums?: boolean;
  readonly pack?: number;
}

const WINDOWS_COMMAND = /^\s*"?[a-z]:[\\/]|^\s*(\S+\.exe|cl)\s/i;
const MSVC_DRIVER = /(^|[\\/])(clang-)?cl(\.exe)?$|^--driver-mode=cl$/i;

/** On Windows a backslash is a part of a path unless a quote follows, and an apostrophe is a plain character. */
export function splitCommand(command: string, windows = WINDOWS_COMMAND.test(command)): string[] {
  if (windows) {
    const unquote = (_: string, slashes: string) =>
      '\\'.repeat(Math.floor(slashes.length / 2)) + (slashes.length % 2 ? '"' : '');
    const words = command.match(/(?:\\[\\"]|"(?:\\[\\"]|[^"])*"?|[^\s"])+/g) ?? [];
    return words.map((word) => word.replace(/(\\*)"/g, unquote));
  }
  const words = command.match(/(?:\\.|"(?:\\.|[^"\\])*"?|'[^']*'?|[^\s"'\\])+/gs) ?? [];
  return words.map((word) =>
    word.replace(
      /\\(.)|"((?:\\.|[^"\\])*)"?|'([^']*)'?/gs,
      (_, escaped?: string, double?: string, single?: string) =>
        escaped ?? single ?? double?.replace(/\\([\\"$`])/g, '$1') ?? '',
    ),
  );
}

/** The options that name a folder, in the order in which compilers search those folders. */
const FOLDER_OPTIONS = ['-iquote', '-I', '-isystem', '-external:I', '-imsvc', '-idirafter'];
const VALUE_OPTIONS = [...FOLDER_OPTIONS, '-D', '-U'];

/** `words` start with the compiler. Relative paths are from `directory`. */
export function flagsOf(words: readonly string[], directory: string): BuildFlags {
  // To any other compiler, /Data/a.c and /Users/b.c are files.
  const msvc = words.some((word) => MSVC_DRIVER.test(word));
  const folders = new Map<string, string[]>(FOLDER_OPTIONS.map((option) => [option, []]));
  const defines = new Map<string, string>();
  let shortEnums: boolean | undefined;
  let pack: number | undefined;
  for (let i = 0; i < words.length; i++) {
    const isSource = words[i - 1] === '-c' || /^\/[^=:]*\/[^=]*\.(c|cc|cpp|cxx)$/.test(words[i]);
    const word = msvc && !isSource ? words[i].replace(/^\//, '-') : words[i];
    const option = VALUE_OPTIONS.find((name) => word.startsWith(name));
    const packing = /^-(?:fpack-struct(?:=(1|2|4|8|16))?|Zp(1|2|4|8|16)?)$/.exec(word);
    if (option) {
      const value = word.slice(option.length) || words.at(++i);
      if (!value) continue;
      if (option === '-D') defines.set(macroNameOf(value), msvc ? value.replace(/^(\w+)#/, '$1=') : value);
      else if (option === '-U') defines.delete(value);
      else folders.get(option)?.push(pathFrom(directory, value));
    } else if (packing) pack = Number(packing.at(1) ?? packing.at(2) ?? 1);
    else if (word === '-fno-pack-struct') pack = undefined;
    else if (/^-f(no-)?short-enums$/.test(word)) shortEnums = !word.startsWith('-fno-');
  }
  return { includePaths: [...folders.values()].flat(), defines: [...defines.values()], shortEnums, pack };
}

export function macroNameOf(define: string): string {
  return define.split(/[=(#]/)[0].trim();
}

/** Configuration that was written on Windows has backslashes, wherever it is read. */
export function pathFrom(folder: string, path: string): string {
  return resolve(folder, path.replaceAll('\\', '/'));
}
