import type { Range } from '../src/core/bytes/range';
import { seal, unseal, type Envelope, type ToHost, type ToView, type ViewCommand } from '../src/protocol';

/** The webview's one link to the extension. */
export const vscode = acquireVsCodeApi<unknown>();

type Handlers = { [Kind in ToView['kind']]?: ((message: Extract<ToView, { kind: Kind }>) => void)[] };
const handlers: Handlers = {};

export function onMessage<Kind extends ToView['kind']>(
  kind: Kind,
  handler: (message: Extract<ToView, { kind: Kind }>) => void,
): void {
  const list: (typeof handler)[] = (handlers[kind] ??= []);
  list.push(handler);
}

window.addEventListener('message', (event: MessageEvent<Envelope>) => {
  const message = unseal<ToView>(event.data);
  for (const handler of handlers[message.kind] ?? []) (handler as (message: ToView) => void)(message);
});

export function send(message: ToHost): void {
  vscode.postMessage(seal(message));
}

export function runCommand(command: ViewCommand): void {
  send({ kind: 'command', command });
}

const waiting = new Map<number, { resolve(bytes: Uint8Array): void; reject(error: Error): void }>();
let lastId = 0;

export function readFromHost(revision: number, range: Range): Promise<Uint8Array> {
  return new Promise((resolve, reject) => {
    waiting.set(++lastId, { resolve, reject });
    send({ kind: 'read', id: lastId, revision, range });
  });
}

onMessage('bytes', ({ id, bytes }) => {
  waiting.get(id)?.resolve(bytes);
  waiting.delete(id);
});

onMessage('failed', ({ id, message }) => {
  waiting.get(id)?.reject(new Error(message));
  waiting.delete(id);
});
