import type { Diagnostic } from '../../core/cpp/token';
import { formatCount } from '../../core/wording';
import { StampedCache, type Stamps } from '../file-stamps';
import { compileFlags, findDatabases } from './compile-commands';
import { macroNameOf, type BuildFlags } from './compiler-flags';
import { ConfigFiles } from './config-files';
import { readCppProperties } from './cpp-properties';
import { expandVariables, includeFolders, MAX_WALKED_FOLDERS } from './include-folders';

/** Where a header is built. Plain data. */
export interface Project {
  /** The workspace folder, or the header's own when there is none. */
  readonly root: string;
  /** Whether the project's own files may name paths to read. */
  readonly trusted: boolean;
  /** The user's settings, which come before what the project's files say. */
  readonly settings: BuildFlags;
}

export interface ProjectFlags {
  readonly flags: BuildFlags;
  readonly diagnostics: readonly Diagnostic[];
  readonly stamps: Stamps;
}

const cache = new StampedCache<ProjectFlags>(16);

/** How `file` is compiled, by the settings, compile_commands.json and c_cpp_properties.json. */
export function projectFlags(project: Project, file: string): ProjectFlags {
  return cache.get(JSON.stringify([project, file]), () => gather(project, file));
}

function gather({ root, trusted, settings }: Project, file: string): ProjectFlags {
  const files = new ConfigFiles();
  const properties = readCppProperties(root, files);
  const firstOf = (databases: Iterable<string>) => {
    for (const database of databases) {
      const flags = compileFlags(database, file, files, trusted);
      if (flags) return flags;
    }
    return undefined;
  };
  const command = firstOf((trusted && properties?.databases) || []) ?? firstOf(findDatabases(root, files));
  // The real command knows the macros: one that only the editor's configuration has would falsify a layout.
  const built = command ?? properties?.flags;
  const foldersOf = (paths: readonly string[], origin: string) =>
    paths.flatMap((path) =>
      includeFolders(path, root, files, () =>
        files.warn(
          origin,
          `Headers are looked for in only the first ${formatCount(MAX_WALKED_FOLDERS)} folders of ${path}.`,
        ),
      ),
    );
  const own = settings.includePaths.flatMap((path) => expandVariables(path, root));
  const includePaths = foldersOf(own, file);
  if (trusted && command) includePaths.push(...command.includePaths);
  if (trusted && properties) includePaths.push(...foldersOf(properties.flags.includePaths, properties.path));
  const defines = new Map([...(built?.defines ?? []), ...settings.defines].map((text) => [macroNameOf(text), text]));
  return {
    flags: {
      includePaths: [...new Set(includePaths)],
      defines: [...defines.values()],
      shortEnums: settings.shortEnums ?? built?.shortEnums,
      pack: built?.pack,
    },
    diagnostics: files.diagnostics,
    stamps: files.stamps,
  };
}
