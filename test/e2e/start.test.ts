import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { ROOT } from '../../scripts/setup/commands.mjs';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { openBrowser } from './harness/browser';
import { becomes, PATIENCE_MS } from './harness/eventually';

describe('npm start', function () {
  this.timeout(5 * 60_000);

  it('serves the sample with its type applied, behind a password that works once', async () => {
    const temporary = scratchFolder('tmp');
    const server = spawn(process.execPath, ['scripts/start.mjs', '--browser'], {
      cwd: ROOT,
      env: { ...process.env, TMPDIR: temporary, PORT: undefined },
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    const exited = once(server, 'exit');
    const { browser, page } = await openBrowser();
    try {
      let output = '';
      const [, url, password] = await new Promise<string[]>((resolve, reject) => {
        server.stdout.on('data', (text) => {
          const printed = /(http:\/\/127\.0\.0\.1:\d+\/)\nOne-time password: (\w+)\n/.exec((output += text));
          if (printed) resolve(printed);
        });
        void exited.then(() => reject(new Error(`It ended early:\n${output}`)));
      });
      const login = (password: string) =>
        fetch(`${url}login`, { method: 'POST', body: new URLSearchParams({ password }), redirect: 'manual' });
      assert.match((await fetch(url)).url, /\/login/);
      assert.equal((await login('mistyped')).status, 401);

      await page.goto(url);
      await page.getByLabel('one-time password').fill(password);
      await page.keyboard.press('Enter');
      const view = page.frameLocator('iframe.webview').frameLocator('#active-frame');
      await view.locator('.type-bar', { hasText: 'Particle' }).waitFor({ timeout: 2 * PATIENCE_MS });
      await becomes(() => view.getByRole('gridcell').first().textContent(), /^65 00 00 00/);

      assert.equal((await login(password)).status, 401);
      assert.equal((await login(/another browser: (\w+)/.exec(output)![1])).status, 303);
    } finally {
      server.kill('SIGINT');
      await Promise.all([exited, browser.close()]);
    }
    assert.deepEqual(
      readdirSync(temporary).filter((name) => name.startsWith('binlens')),
      [],
    );
  });

  it('hands the package and the sample to `code` when it is on PATH', () => {
    const bin = scratchFolder('bin');
    writeFileSync(join(bin, 'code'), '#!/bin/sh\necho "$@" >> "$0.log"\n');
    chmodSync(join(bin, 'code'), 0o755);
    const env = { ...process.env, PATH: bin + delimiter + process.env.PATH };
    assert.equal(spawnSync(process.execPath, ['scripts/start.mjs'], { cwd: ROOT, env }).status, 0);
    const [install, open] = readFileSync(join(bin, 'code.log'), 'utf8').split('\n');
    assert.match(install, /^--install-extension .*binlens-[\d.]+\.vsix --force$/);
    assert.match(open, /^--new-window --extensionDevelopmentPath=.*opener .*samples .*samples\/particles\.bin$/);
  });
});
