import { build } from 'esbuild';

const shared = { bundle: true, minify: true, outdir: 'dist', logLevel: 'warning' };

await Promise.all([
  build({
    ...shared,
    entryPoints: { extension: 'src/extension/extension.ts', worker: 'src/node/worker.ts', cli: 'src/cli/main.ts' },
    platform: 'node',
    target: 'node20',
    external: ['vscode'],
  }),
  build({ ...shared, entryPoints: { webview: 'media/main.tsx' }, target: 'chrome120', loader: { '.svg': 'dataurl' } }),
]);
