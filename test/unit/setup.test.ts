import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/setup/commands.mjs';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';

describe('set-up on a fresh machine', () => {
  let checkout: string;

  beforeEach(() => {
    checkout = scratchFolder('checkout');
    cpSync(join(ROOT, 'scripts/setup'), join(checkout, 'scripts/setup'), { recursive: true });
    const packages = { '': {}, 'node_modules/a': { version: '2.0.0' } };
    writeFileSync(join(checkout, 'package-lock.json'), JSON.stringify({ packages }));
    mkdirSync(join(checkout, 'bin'));
  });

  /** Puts a program on the otherwise empty PATH that only records its arguments. */
  function stand(name: string) {
    writeFileSync(join(checkout, 'bin', name), `#!/bin/sh\necho "$@" >> "${checkout}/calls"\n`, { mode: 0o755 });
  }

  function call(module: string, code: string) {
    const source = `import * as setup from './scripts/setup/${module}.mjs'; import * as fs from 'node:fs'; ${code}`;
    const env = { PATH: join(checkout, 'bin'), BINLENS_CACHE: join(checkout, 'cache') };
    return spawnSync(process.execPath, ['--input-type=module', '-e', source], { cwd: checkout, env, encoding: 'utf8' });
  }

  const calls = () => (existsSync(join(checkout, 'calls')) ? readFileSync(join(checkout, 'calls'), 'utf8') : '');

  it('does not take an interrupted installation for a finished one', () => {
    const fill = (name: string, then = '') =>
      call('cache', `setup.cached('tool', (folder) => { fs.writeFileSync(folder + '/${name}', ''); ${then} })`);
    assert.equal(fill('half', `process.kill(process.pid, 'SIGKILL')`).signal, 'SIGKILL');
    fill('whole');
    fill('again');
    assert.deepEqual(readdirSync(join(checkout, 'cache'), { recursive: true }), ['tool', 'tool/whole']);
  });

  for (const [version, expected] of [
    ['1.0.0', /^ci /],
    ['2.0.0', /^$/],
  ] as const) {
    it(`reinstalls only what differs from the lock file: ${version} against 2.0.0`, () => {
      stand('npm');
      mkdirSync(join(checkout, 'node_modules'));
      const packages = { 'node_modules/a': { version } };
      writeFileSync(join(checkout, 'node_modules/.package-lock.json'), JSON.stringify({ packages }));
      assert.equal(call('dependencies', 'setup.ensureDependencies()').status, 0);
      assert.match(calls(), expected);
    });
  }

  it('never reinstalls through a linked node_modules', () => {
    stand('npm');
    symlinkSync('bin', join(checkout, 'node_modules'));
    assert.match(call('dependencies', 'setup.ensureDependencies()').stderr, /node_modules\/a does not match/);
    assert.equal(calls(), '');
  });

  it('asks the installer for what is missing, and names the command if that did not help', () => {
    ['apt-get', 'sudo', 'make'].forEach(stand);
    const { stderr } = call('system-packages', `setup.ensureTools(['make', 'clang'])`);
    assert.match(calls(), /install -y --no-install-recommends clang-19\n$/);
    assert.match(stderr, /Missing: clang\. Install with: .*apt-get install -y --no-install-recommends clang-19/);
  });
});
