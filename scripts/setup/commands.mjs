import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const WINDOWS = process.platform === 'win32';

/** A failure that the user can act on: it is printed as it is, with no stack trace. */
export class SetupError extends Error {}

/** The path of a program on PATH, or undefined. `name` may be an absolute path. */
export function findProgram(name) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const endings = WINDOWS ? ['.exe', '.cmd'] : [''];
  const paths = name.startsWith('/') ? [name] : folders.map((folder) => join(folder, name));
  return paths.flatMap((path) => endings.map((ending) => path + ending)).find(isExecutable);
}

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Runs a program to its end on this terminal, and throws if it fails. `env` adds to the environment. */
export function run(program, args, { cwd = ROOT, env = {}, quiet = false } = {}) {
  // On Windows npm and code are batch files, which only a shell can start.
  const shell = WINDOWS && !program.endsWith('.exe');
  const quote = (word) => (shell && /\s/.test(word) ? `"${word}"` : word);
  const { status, signal, error, stdout, stderr } = spawnSync(quote(program), args.map(quote), {
    cwd,
    shell,
    env: { ...process.env, ...env },
    stdio: quiet ? 'pipe' : 'inherit',
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  if (status === 0) return;
  const cause = error?.message ?? (signal ? `signal ${signal}` : `exit status ${status}`);
  throw new SetupError(
    `${stdout ?? ''}${stderr ?? ''}\`${[program, ...args].join(' ')}\` failed in ${cwd} (${cause}).`,
  );
}

/** Runs the body of a script. */
export async function script(body) {
  try {
    await body(process.argv.slice(2));
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(error.message);
    process.exitCode = 1;
  }
}
