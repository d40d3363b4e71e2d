import { isAbsolute } from 'node:path';
import * as vscode from 'vscode';
import type { HeaderReport } from '../../node/job-contracts';

const SEVERITIES = { error: vscode.DiagnosticSeverity.Error, warning: vscode.DiagnosticSeverity.Warning };

/** Binlens's part of the Problems view. */
export class HeaderProblems implements vscode.Disposable {
  private readonly collection = vscode.languages.createDiagnosticCollection('binlens');

  /** Replaces all that is shown. A fault that several headers share is listed once. */
  show(reports: readonly HeaderReport[]): void {
    const seen = new Set<string>();
    const entries: [vscode.Uri, vscode.Diagnostic[]][] = [];
    for (const { diagnostics, files } of reports) {
      for (const found of diagnostics) {
        // A fault in a define or in built-in text has no file of its own.
        const { file, line, column, message } = isAbsolute(found.file)
          ? found
          : { file: files[0], line: 1, column: 1, message: `In ${found.file}: ${found.message}` };
        const key = [file, line, column, message].join(':');
        if (!file || seen.has(key)) continue;
        seen.add(key);
        // VS Code widens an empty range to the word at its place.
        const at = new vscode.Position(Math.max(0, line - 1), Math.max(0, column - 1));
        const diagnostic = new vscode.Diagnostic(new vscode.Range(at, at), message, SEVERITIES[found.severity]);
        entries.push([vscode.Uri.file(file), [Object.assign(diagnostic, { source: 'Binlens' })]]);
      }
    }
    this.collection.clear();
    this.collection.set(entries);
  }

  dispose(): void {
    this.collection.dispose();
  }
}
