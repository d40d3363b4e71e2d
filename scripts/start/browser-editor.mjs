import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { SetupError } from '../setup/commands.mjs';
import { scratchFolder } from '../setup/scratch.mjs';
import { serveEditor } from '../setup/serve-editor.mjs';
import { openGate } from './password-gate.mjs';

/** Serves an editor with `folder` open, until Ctrl+C. PORT chooses the port. */
export async function serveInBrowser({ vsix, folder, opener }) {
  const profile = scratchFolder('start');
  const socket = join(profile, 'editor.sock');
  // code-server takes the hash of its password as the session cookie. No password has this hash.
  const session = randomBytes(32).toString('hex');
  const editor = await serveEditor({
    profile,
    vsix,
    extensions: [opener],
    args: ['--auth', 'password', '--socket', socket, '--socket-mode', '600', '--disable-workspace-trust', folder],
    env: { HASHED_PASSWORD: session },
  });

  let first = true;
  try {
    await openGate({
      socket,
      port: Number(process.env.PORT ?? 0),
      cookie: `code-server-session=${session}`,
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
