import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { ROOT } from '../../../scripts/setup/commands.mjs';
import { toolPath } from '../../../scripts/setup/system-packages.mjs';

/** The folder that the editor has open. Names are relative to it. */
export class Workspace {
  constructor(readonly folder: string) {
    fs.mkdirSync(folder, { recursive: true });
  }

  path(name: string) {
    return resolve(this.folder, name);
  }

  write(name: string, content: string | Uint8Array) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), content);
  }

  /** A file of `size` bytes that takes no room on disk: zeros, and then `tail`. */
  writeSparse(name: string, size: number, tail = '') {
    this.write(name, '');
    fs.truncateSync(this.path(name), size - Buffer.byteLength(tail));
    fs.appendFileSync(this.path(name), tail);
  }

  read(name: string) {
    return fs.readFileSync(this.path(name));
  }

  list(name = '.') {
    return fs.readdirSync(this.path(name)).sort();
  }

  copySamples(...names: string[]) {
    for (const name of names) this.write(name, fs.readFileSync(join(ROOT, 'samples', name)));
  }

  /** Compiles a C++ file of the workspace and runs it in its own folder. Returns what it prints. */
  compileAndRun(name: string) {
    const program = join(dirname(this.folder), 'program');
    execFileSync(toolPath('c++'), ['-std=c++17', this.path(name), '-o', program]);
    return execFileSync(program, { cwd: dirname(this.path(name)), encoding: 'utf8' });
  }
}
