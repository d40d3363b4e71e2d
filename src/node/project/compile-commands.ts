import { dirname, join, parse, sep } from 'node:path';
import { StampedCache } from '../file-stamps';
import { flagsOf, pathFrom, splitCommand, type BuildFlags } from './compiler-flags';
import { ConfigFiles, fieldsOf, textsOf } from './config-files';

interface Entry {
  readonly file: string;
  readonly directory: string;
  readonly command: string | readonly string[];
}

const NAME = 'compile_commands.json';
const BUILD_FOLDER = /^(_?build.*|out|cmake-build-.*|debug|release)$/i;
const databases = new StampedCache<Pick<ConfigFiles, 'stamps' | 'diagnostics'> & { entries: Entry[] }>(2);

/** The databases in the root, and then in its build folders, such as `build`, `build/debug` and `out/build/x64`. */
export function* findDatabases(root: string, files: ConfigFiles): Generator<string> {
  const inside = (folder: string) =>
    files
      .list(folder)
      .filter((entry) => !entry.isFile() && entry.name !== 'CMakeFiles')
      .map(({ name }) => name)
      .sort();
  yield join(root, NAME);
  yield join(root, '.vscode', NAME);
  const builds = (folder: string) =>
    inside(folder).flatMap((name) => (BUILD_FOLDER.test(name) ? join(folder, name) : []));
  const outer = builds(root);
  for (const folder of outer) yield join(folder, NAME);
  for (const folder of [...outer, ...builds(join(root, 'out'))]) {
    for (const name of inside(folder)) yield join(folder, name, NAME);
  }
}

/** How `file` is compiled or, for a header, the source that is nearest to it. Undefined when the database cannot tell. */
export function compileFlags(
  database: string,
  file: string,
  files: ConfigFiles,
  trusted: boolean,
): BuildFlags | undefined {
  if (!files.exists(database)) return undefined;
  const { entries, diagnostics } = databases.get(database, () => readDatabase(database));
  files.diagnostics.push(...diagnostics);
  const entry = nearest(entries, file);
  if (!entry) return undefined;
  const { command, directory } = entry;
  const words = (typeof command === 'string' ? splitCommand(command) : command).flatMap((word) => {
    const response = trusted && word.startsWith('@') ? files.text(pathFrom(directory, word.slice(1))) : undefined;
    return response === undefined ? word : splitCommand(response, process.platform === 'win32');
  });
  return flagsOf(words, directory);
}

function readDatabase(path: string) {
  const files = new ConfigFiles();
  const json = files.json(path);
  const listed: unknown[] = Array.isArray(json) ? json : [];
  const entries = listed.flatMap((item): Entry[] => {
    const { file, directory, command, arguments: words } = fieldsOf(item);
    const given = Array.isArray(words) ? textsOf(words) : command;
    if (typeof file !== 'string' || (typeof given !== 'string' && !Array.isArray(given))) return [];
    const folder = pathFrom(dirname(path), textsOf(directory).at(0) ?? '.');
    return [{ file: pathFrom(folder, file), directory: folder, command: given }];
  });
  if (json !== undefined && entries.length === 0 && (listed.length > 0 || !Array.isArray(json))) {
    files.ignore(path, 'It must be a list of entries, each with "file" and either "command" or "arguments".');
  }
  return { entries, stamps: files.stamps, diagnostics: files.diagnostics };
}

/** The file itself, else the most folders in common, where having the same name counts for more than one folder. */
function nearest(entries: readonly Entry[], file: string): Entry | undefined {
  const placeOf = (path: string) => parse(process.platform === 'win32' ? path.toLowerCase() : path);
  const wanted = placeOf(file);
  const folders = wanted.dir.split(sep);
  let best: Entry | undefined;
  let bestScore = -Infinity;
  for (const entry of entries) {
    const { dir, base, name } = placeOf(entry.file);
    if (dir === wanted.dir && base === wanted.base) return entry;
    const own = dir.split(sep);
    const shared = [...folders, undefined].findIndex((folder, i) => folder === undefined || folder !== own[i]);
    const score = shared + (name === wanted.name ? 1.5 : 0) - (own.length - shared) / 100;
    if (score > bestScore) [best, bestScore] = [entry, score];
  }
  return best;
}
