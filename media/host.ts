import type { Range } from '../src/core/bytes/range';
import { Cancelled } from '../src/core/errors';
import { seal, unseal } from '../src/protocol';
import type { Answer, Envelope, QuestionName, Request, ToHost, ToView, ViewAction, ViewCommand } from '../src/protocol';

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

export function deliver(envelope: Envelope): void {
  const message = unseal<ToView>(envelope);
  for (const handler of handlers[message.kind] ?? []) (handler as (message: ToView) => void)(message);
}

window.addEventListener('message', (event: MessageEvent<Envelope>) => deliver(event.data));

export function onAction(action: ViewAction, run: () => void): void {
  onMessage('action', (message) => message.action === action && run());
}

export function send(message: ToHost): void {
  vscode.postMessage(seal(message));
}

export function runCommand(command: ViewCommand): void {
  send({ kind: 'command', command });
}

interface Waiter {
  resolve(answer: unknown): void;
  reject(error: Error): void;
  onProgress?: (done: number, total: number) => void;
}

const waiting = new Map<number, Waiter>();

/** A page that VS Code builds anew must not take an answer that was meant for the one before it. */
let lastId = Math.floor(Math.random() * 2 ** 50);

function expect<Result>(id: number, onProgress?: Waiter['onProgress']): Promise<Result> {
  const answer = new Promise<Result>((resolve, reject) => waiting.set(id, { resolve, reject, onProgress }));
  return answer.finally(() => waiting.delete(id));
}

export function readFromHost(revision: number, range: Range): Promise<Extract<ToView, { kind: 'bytes' }>> {
  send({ kind: 'read', id: ++lastId, revision, range });
  return expect(lastId);
}

export function ask<Name extends QuestionName>(
  name: Name,
  request: Request<Name>,
  { signal, onProgress }: { signal?: AbortSignal; onProgress?: Waiter['onProgress'] } = {},
): Promise<Answer<Name>> {
  if (signal?.aborted) return Promise.reject(new Cancelled());
  const id = ++lastId;
  send({ kind: 'ask', id, name, request });
  const cancel = () => {
    send({ kind: 'cancel', id });
    waiting.get(id)?.reject(new Cancelled());
  };
  signal?.addEventListener('abort', cancel);
  return expect<Answer<Name>>(id, onProgress).finally(() => signal?.removeEventListener('abort', cancel));
}

onMessage('bytes', (message) => waiting.get(message.id)?.resolve(message));
onMessage('answer', ({ id, answer }) => waiting.get(id)?.resolve(answer));
onMessage('progress', ({ id, done, total }) => waiting.get(id)?.onProgress?.(done, total));
onMessage('failed', ({ id, message }) => waiting.get(id)?.reject(new Error(message)));
