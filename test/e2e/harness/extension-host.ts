import { EventEmitter, once } from 'node:events';
import { createServer, type Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type * as vscode from 'vscode';
import { eventually } from './eventually';

/** The tests' end of the line to the driver extension, which connects again after each reload of the window. */
export class ExtensionHost {
  private socket?: Socket;
  private lastId = 0;
  private readonly answers = new EventEmitter();
  private readonly server = createServer((socket) => {
    this.socket = socket;
    createInterface({ input: socket })
      .on('line', (line) => {
        const answer = JSON.parse(line);
        this.answers.emit(String(answer.id), answer);
      })
      // A reload or the end of the run resets the connection.
      .on('error', () => socket.destroy());
  });

  listen(path: string) {
    return once(this.server.listen(path), 'listening');
  }

  /** Runs `body` in the extension host. It cannot see the test's variables: pass them as `args`, which must be JSON. */
  async call<Args extends unknown[], T>(body: (api: typeof vscode, ...args: Args) => T, ...args: Args) {
    const socket = await eventually(() => {
      if (!this.socket) throw new Error('The driver extension has not started.');
      return this.socket;
    });
    const id = ++this.lastId;
    socket.write(JSON.stringify({ id, source: String(body), args }) + '\n');
    const [{ result, error }] = await once(this.answers, String(id));
    if (error) throw new Error(error);
    return result as Awaited<T>;
  }

  disconnect() {
    this.socket?.destroy();
    this.socket = undefined;
  }

  close() {
    this.disconnect();
    this.server.close();
  }
}
