import { buildSync } from 'esbuild';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';

/** Bundles an entry point from today's source into a folder that any user may read, and gives the script's path. */
export function built(entryPoint) {
  const folder = scratchFolder('built');
  chmodSync(folder, 0o755);
  const outfile = join(folder, 'entry.js');
  buildSync({ entryPoints: [entryPoint], outfile, bundle: true, platform: 'node', logLevel: 'error' });
  return outfile;
}
