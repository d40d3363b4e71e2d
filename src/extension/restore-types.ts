import * as vscode from 'vscode';
import type { Unresolved } from './applied-types';
import { withBytes } from './commands/type-request';
import type { BinaryDocument } from './document';
import { inertText } from './inert-text';
import type { TypeReader } from './type-reader';

/** Lays out a document's types from their headers as they are now, and says which of them cannot be shown. */
export async function restoreTypes(document: BinaryDocument, reader: TypeReader): Promise<void> {
  const unresolved = await layOutAgain(document, reader);
  if (unresolved.length > 0) void offerRemedy(document, reader, unresolved);
}

export function layOutAgain(document: BinaryDocument, reader: TypeReader): Promise<Unresolved[]> {
  return document.types.resolve(async (choice, known) => withBytes(await reader.resolve(choice, { known })));
}

async function offerRemedy(document: BinaryDocument, reader: TypeReader, unresolved: Unresolved[]): Promise<void> {
  const names = [...new Set(unresolved.map(({ choice }) => choice.spelling))].join(', ');
  const message = `${document.state.name} is shown without ${names}. ${unresolved[0].reason}`;
  const answer = await vscode.window.showWarningMessage(inertText(message), 'Try Again', 'Remove Type');
  if (answer === 'Try Again') await restoreTypes(document, reader);
  if (answer === 'Remove Type') for (const { id } of unresolved) document.types.remove(id);
}
