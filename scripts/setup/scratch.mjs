import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';

const folders = [];

/** A new private folder that is removed when this process ends, also by Ctrl+C. */
export function scratchFolder(prefix) {
  if (folders.length === 0) {
    process.on('exit', () => folders.forEach((path) => rmSync(path, { recursive: true, force: true, maxRetries: 5 })));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
      process.on(signal, () => process.exit(128 + constants.signals[signal]));
    }
  }
  folders.push(realpathSync(mkdtempSync(join(tmpdir(), `binlens-${prefix}-`))));
  return folders.at(-1);
}
