import type { Range } from '../src/core/bytes/range';
import { deliver, vscode } from './host';

interface Opening {
  readonly messages: readonly string[];
  readonly revision: number;
  readonly base64: string;
}

/** What the extension wrote into the page. It is out of date when VS Code builds a hidden page anew. */
const text = vscode.getState() === undefined ? document.getElementById('opening')?.textContent : undefined;
const opening = text ? (JSON.parse(text) as Opening) : undefined;

export function deliverOpening(): void {
  for (const message of opening?.messages ?? []) deliver({ text: message });
}

/** The bytes, if they came with the page. */
export function openingBytes(revision: number, { start, end }: Range): Uint8Array | undefined {
  if (opening?.revision !== revision || start !== 0) return undefined;
  const characters = atob(opening.base64);
  return end > characters.length ? undefined : new Uint8Array(end).map((_, i) => characters.charCodeAt(i));
}
