import { randomBytes } from 'node:crypto';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import type * as vscode from 'vscode';

export interface PageCode {
  readonly script: string;
  readonly stylesheet: string;
}

const pages = new Map<string, Promise<PageCode>>();

/** Starts one of the built pages in a webview. */
export async function loadPage(
  webview: vscode.Webview,
  extension: vscode.Uri,
  page: 'webview' | 'layout',
): Promise<void> {
  const code = pages.get(page) ?? readPageCode(join(extension.fsPath, 'dist', page));
  pages.set(page, code);
  webview.options = { enableScripts: true, enableForms: false, localResourceRoots: [] };
  webview.html = pageHtml(await code);
}

async function readPageCode(stem: string): Promise<PageCode> {
  const [script, stylesheet] = await Promise.all([readFile(`${stem}.js`, 'utf8'), readFile(`${stem}.css`, 'utf8')]);
  return { script, stylesheet };
}

/**
 * The webview's page. It holds nothing of the file: that arrives as messages. The code is inline because each file that
 * a webview fetches is a trip through a service worker and the workbench. esbuild escapes the closing tags in it.
 */
export function pageHtml({ script, stylesheet }: PageCode): string {
  const nonce = randomBytes(16).toString('base64');
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src 'nonce-${nonce}'; img-src data:`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Binlens</title>
<style nonce="${nonce}">${stylesheet}</style>
</head>
<body>
<div id="root"></div>
<script nonce="${nonce}">${script}</script>
</body>
</html>`;
}
