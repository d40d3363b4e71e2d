import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { mkdirSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { built } from './built';

describe("binlens's options for reading a header", () => {
  let script, cwd;
  const run = (line) =>
    spawnSync(process.execPath, [script, ...line.split(' '), '--abi', 'x86_64-linux'], { cwd, encoding: 'latin1' });

  before(() => {
    script = built('src/cli/main.ts');
    cwd = scratchFolder('options');
    writeFileSync(join(cwd, 's.h'), "enum E { A }; struct S { char c[sizeof('a') + 1]; enum E e; };");
    writeFileSync(join(cwd, 'data'), Buffer.alloc(64));
    mkdirSync(join(cwd, 'folder.h'));
    writeFileSync(join(cwd, 'huge.h'), '');
    truncateSync(join(cwd, 'huge.h'), 2 ** 26);
  });

  const sizes = { '--language c': 12, '--language c++': 8, '--pack 1': 9, '--pack 2': 10, '--short-enums': 6 };
  for (const [flags, size] of Object.entries(sizes)) {
    it(`${flags} makes ${size} bytes, in layout and export`, () => {
      assert.equal(JSON.parse(run(`layout s.h --json ${flags}`).stdout).types[0].size, size);
      assert.equal(run(`export data --header s.h --type S --count 1 -o - ${flags}`).stdout.length, size);
    });
  }

  it('names the packings that there are', () => assert.match(run('layout s.h --pack 3').stderr, /1, 2, 4, 8, 16/));

  for (const header of ['gone.h', 'folder.h', 'huge.h']) {
    it(`blames ${header}, not the type`, () => {
      const { status, stderr } = run(`layout ${header} --type S`);
      assert.deepEqual([status, stderr.includes(header), stderr.includes('no type')], [2, true, false]);
    });
  }
});
