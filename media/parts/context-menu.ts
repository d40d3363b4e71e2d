import type { RowContext } from '../../src/protocol';

/** The `data-vscode-context` attribute, by which VS Code picks the items of an element's context menu. */
export function menuContext(context: RowContext | { webviewSection: 'grid' }): string {
  return JSON.stringify({ ...context, preventDefaultContextMenuItems: true });
}
