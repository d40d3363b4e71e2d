import * as vscode from 'vscode';
import { formatSize } from '../core/wording';
import type { RunOptions } from '../node/worker-pool';
import { inertText } from './inert-text';

/** A job that ends sooner shows no notification, which would only flash. */
const QUIET_MS = 500;

/** Runs a job under a notification with its progress and a Cancel button. */
export async function withJobProgress<Result>(
  title: string,
  run: (options: RunOptions) => Promise<Result>,
): Promise<Result> {
  const cancel = new AbortController();
  let report: RunOptions['onProgress'];
  const job = run({ signal: cancel.signal, onProgress: (done, total) => report?.(done, total) });
  const show = () => {
    const options = { location: vscode.ProgressLocation.Notification, title: inertText(title), cancellable: true };
    void vscode.window.withProgress(options, (progress, token) => {
      let shown = 0;
      token.onCancellationRequested(() => cancel.abort());
      report = (done, total) => {
        const percent = total === 0 ? 100 : (100 * done) / total;
        progress.report({ increment: percent - shown, message: `${formatSize(done)} of ${formatSize(total)}` });
        shown = percent;
      };
      return Promise.allSettled([job]);
    });
  };
  const timer = setTimeout(show, QUIET_MS);
  return job.finally(() => clearTimeout(timer));
}
