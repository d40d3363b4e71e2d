import * as vscode from 'vscode';
import { Cancelled, messageOf } from '../core/errors';
import { inertText } from './inert-text';

/** Tells the user why something they asked for did not happen, unless they stopped it themselves. */
export function reportFailure(error: unknown): void {
  if (!(error instanceof Cancelled)) void vscode.window.showErrorMessage(inertText(messageOf(error)));
}
