import { existsSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { cached } from './cache.mjs';
import { run, SetupError } from './commands.mjs';
import { ensureTools } from './system-packages.mjs';

/** VS Code 1.100.3, the oldest that `engines.vscode` allows. */
const VERSION = '4.100.3';
/** code-server runs on this major version of Node and no other. */
const NODE_MAJOR = 20;
const PLATFORM = `${process.platform}-${process.arch}`;
const QUIET = ['--no-audit', '--no-fund', '--loglevel=error'];

/** Installs code-server from npm on first use. Returns the Node that runs it, its entry point and its folder. */
export function ensureCodeServer() {
  if (process.platform === 'win32') {
    throw new SetupError('code-server does not run on Windows. Put the `code` of VS Code on PATH, or use WSL.');
  }
  const node = ensureNode();
  const folder = cached(`code-server-${VERSION}-${PLATFORM}`, (partial) => install(partial, node));
  const home = join(folder, 'node_modules/code-server');
  return { node, home, entry: join(home, 'out/node/entry.js') };
}

function ensureNode() {
  if (parseInt(process.versions.node) === NODE_MAJOR) return process.execPath;
  const folder = cached(`node-${NODE_MAJOR}-${PLATFORM}`, (partial) => {
    console.log(`Installing Node ${NODE_MAJOR} for code-server, once.`);
    writeFileSync(join(partial, 'package.json'), '{}');
    run('npm', ['install', '--ignore-scripts=false', ...QUIET, `node@${NODE_MAJOR}`], { cwd: partial, quiet: true });
  });
  return join(folder, 'node_modules/node/bin/node');
}

/** The folder that holds `include/node` for this Node, so that node-gyp need not download the headers. */
function headersOf(node) {
  const prefix = dirname(dirname(realpathSync(node)));
  return [
    prefix,
    join(prefix, `node_modules/node-${PLATFORM}`),
    join(prefix, `node_modules/node-bin-${PLATFORM}`),
  ].find((folder) => existsSync(join(folder, 'include/node/node.h')));
}

function install(folder, node) {
  ensureTools(['c++', 'make', 'python']);
  console.log(`Installing code-server ${VERSION}, once (about 450 MB and two minutes).`);
  const headers = headersOf(node);
  const env = {
    PATH: dirname(node) + delimiter + process.env.PATH,
    JOBS: 'max',
    npm_config_build_from_source: 'true',
    ...(headers && { npm_config_nodedir: headers }),
  };
  const npm = (cwd, ...args) => run('npm', [...args, ...QUIET], { cwd, env, quiet: true });
  const vscode = join(folder, 'node_modules/code-server/lib/vscode');

  // The packages' own install scripts download binaries from outside the registry; the three needed are compiled.
  writeFileSync(join(folder, 'package.json'), '{}');
  npm(folder, 'install', '--ignore-scripts', `code-server@${VERSION}`);
  npm(folder, 'rebuild', '--ignore-scripts=false', 'argon2');
  npm(vscode, 'install', '--omit=dev', '--ignore-scripts');
  symlinkSync('node_modules', join(vscode, 'node_modules.asar'));
  npm(vscode, 'rebuild', '--ignore-scripts=false', '@vscode/spdlog', 'native-watchdog');
  npm(join(vscode, 'extensions'), 'install', '--omit=dev', '--ignore-scripts');
}
