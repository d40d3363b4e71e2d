import { randomBytes } from 'node:crypto';

export interface PageResources {
  readonly script: string;
  readonly stylesheet: string;
  /** The origin of the extension's files, as a CSP source. */
  readonly cspSource: string;
}

const attribute = (text: string) => text.replace(/[&"<>]/g, (c) => `&#${c.charCodeAt(0)};`);

/** The webview's page. It holds nothing of the file: that arrives as messages. */
export function pageHtml({ script, stylesheet, cspSource }: PageResources): string {
  const nonce = randomBytes(16).toString('base64');
  const policy = `default-src 'none'; script-src 'nonce-${nonce}'; style-src ${cspSource}; font-src ${cspSource}; img-src data:`;
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="UTF-8">
<meta http-equiv="Content-Security-Policy" content="${attribute(policy)}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Binlens</title>
<link rel="stylesheet" href="${attribute(stylesheet)}">
</head>
<body>
<div id="root"></div>
<script nonce="${nonce}" src="${attribute(script)}"></script>
</body>
</html>`;
}
