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

/** The first bytes of the file, if they came with the page. */
export function openingBytes(revision: number): Uint8Array | undefined {
  if (opening?.revision !== revision) return undefined;
  const characters = atob(opening.base64);
  return new Uint8Array(characters.length).map((_, i) => characters.charCodeAt(i));
}
