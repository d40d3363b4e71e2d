import * as vscode from 'vscode';
import { lengthOf } from '../../core/bytes/range';
import { InputError } from '../../core/errors';
import { hexText, plainText } from '../../core/text/byte-text';
import { formatSize, plural } from '../../core/wording';
import type { RowContext } from '../../protocol';
import type { Editor } from '../editor';
import { totalLength } from '../status-text';

/** The text is three times as long, and is built on the extension host's own thread. */
const MAX_COPY_BYTES = 16 * 2 ** 20;
const NOTICE_MS = 3000;

/** Copies the selection as the pane with the cursor shows it. */
export async function copy({ document, focus, selectedRanges }: Editor): Promise<void> {
  const length = totalLength(selectedRanges);
  if (length > MAX_COPY_BYTES) {
    throw new InputError(
      `Nothing was copied: ${plural(length, 'byte')} are selected, and the clipboard's limit is ` +
        `${formatSize(MAX_COPY_BYTES)}. "Export Selection as Raw Bytes" takes any size.`,
    );
  }
  const { snapshot } = document;
  const bytes = new Uint8Array(length);
  let filled = 0;
  for (const range of selectedRanges) {
    await snapshot.readInto(bytes.subarray(filled, (filled += lengthOf(range))), range.start);
  }
  await vscode.env.clipboard.writeText(focus.pane === 'hex' ? hexText(bytes) : plainText(bytes));
  vscode.window.setStatusBarMessage(`Copied ${plural(length, 'byte')} as ${focus.pane}`, NOTICE_MS);
}

export async function copyValue(row: unknown): Promise<void> {
  const value = (row as RowContext | undefined)?.binlensValue;
  if (typeof value === 'string') await vscode.env.clipboard.writeText(value);
}
