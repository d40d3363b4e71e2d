import { join } from 'node:path';
import { flagsOf, pathFrom, splitCommand, type BuildFlags } from './compiler-flags';
import { fieldsOf, textsOf, type ConfigFiles } from './config-files';
import { expandVariables } from './include-folders';

export interface CppProperties {
  readonly path: string;
  /** Its include paths may end in `/**`. */
  readonly flags: BuildFlags;
  readonly databases: readonly string[];
}

/** The names by which the C/C++ extension picks a configuration for a system. */
const SYSTEM_NAMES: Partial<Record<string, string>> = { linux: 'Linux', darwin: 'Mac', win32: 'Win32' };

/** The configuration that is named after this system, else the first. */
export function readCppProperties(root: string, files: ConfigFiles): CppProperties | undefined {
  const path = join(root, '.vscode', 'c_cpp_properties.json');
  const json = files.json(path);
  if (json === undefined) return undefined;
  const { configurations, env } = fieldsOf(json);
  if (!Array.isArray(configurations)) {
    files.ignore(path, 'It must have a list named "configurations".');
    return undefined;
  }
  const all = configurations.map(fieldsOf);
  const chosen = all.find(({ name }) => name === SYSTEM_NAMES[process.platform]) ?? all.at(0) ?? {};
  const listed = (key: string) => textsOf(chosen[key]).flatMap((text) => expandVariables(text, root, fieldsOf(env)));
  const words = listed('compilerArgs').flatMap((text) => splitCommand(text, true));
  const flags = flagsOf([...listed('compilerPath'), ...words], root);
  return {
    path,
    flags: {
      ...flags,
      includePaths: [...flags.includePaths, ...listed('includePath')],
      defines: [...flags.defines, ...listed('defines')],
    },
    databases: listed('compileCommands').map((database) => pathFrom(root, database)),
  };
}
