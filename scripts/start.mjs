import { join } from 'node:path';
import { findProgram, ROOT, run, script } from './setup/commands.mjs';
import { ensureDependencies } from './setup/dependencies.mjs';
import { packageVsix } from './setup/vsix.mjs';
import { serveInBrowser } from './start/browser-editor.mjs';

// npm start [-- --browser]
await script(async (args) => {
  ensureDependencies();
  console.log('Building and packaging Binlens.');
  const vsix = packageVsix({ quiet: true });
  // samples/.vscode/settings.json applies the type.
  const folder = join(ROOT, 'samples');
  const opener = join(ROOT, 'scripts/start/opener');

  const code = args.includes('--browser') ? undefined : findProgram('code');
  if (!code) return serveInBrowser({ vsix, folder, opener });
  run(code, ['--install-extension', vsix, '--force']);
  run(code, ['--new-window', `--extensionDevelopmentPath=${opener}`, folder, join(folder, 'particles.bin')]);
  console.log('Binlens is installed in VS Code. To remove it: code --uninstall-extension binlens.binlens');
});
