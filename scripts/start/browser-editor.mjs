import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { SetupError } from '../setup/commands.mjs';
import { scratchFolder } from '../setup/scratch.mjs';
import { serveEditor } from '../setup/serve-editor.mjs';
import { openGate } from './password-gate.mjs';

/** Serves an editor with `folder` and `file` open, until Ctrl+C. PORT chooses the port. */
export async function serveInBrowser({ vsix, folder, file }) {
  const profile = scratchFolder('start');
  const socket = join(profile, 'editor.sock');
  // code-server takes the hash of its password as the session cookie. No password has this hash.
  const session = randomBytes(32).toString('hex');
  const editor = await serveEditor({
    profile,
    vsix,
    args: ['--auth', 'password', '--socket', socket, '--socket-mode', '600', '--disable-workspace-trust', folder],
    env: { HASHED_PASSWORD: session },
  });

  // The workbench names its files by the host in the address bar.
  const uri = (host) => `vscode-remote://${host}${file.split('/').map(encodeURIComponent).join('/')}`;
  let first = true;
  try {
    await openGate({
      socket,
      port: Number(process.env.PORT ?? 0),
      cookie: `code-server-session=${session}`,
      landing: (host) => `/?${new URLSearchParams({ folder, payload: JSON.stringify([['openFile', uri(host)]]) })}`,
      announce(password, url) {
        if (first) console.log(`\nBinlens is at ${url}\nOne-time password: ${password}\nPress Ctrl+C to stop.`);
        else console.log(`Signed in. One-time password for another browser: ${password}`);
        first = false;
      },
    });
  } catch (error) {
    await editor.stop();
    throw new SetupError(`Cannot listen on PORT=${process.env.PORT ?? 0}: ${error.message}`);
  }
  await editor.exited;
  console.error(`code-server ended:\n${editor.log()}`);
  process.exit(1);
}
