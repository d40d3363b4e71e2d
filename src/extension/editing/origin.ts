import * as vscode from 'vscode';
import { InputError } from '../../core/errors';
import { fileHome, memoryHome, type Home } from '../../node/editing/home';
import { recoverFile } from '../../node/editing/saving/recovery';
import type { WorkerPool } from '../../node/worker-pool';
import { inertText } from '../inert-text';
import { loadSource, type Source } from '../source';

/** Where the bytes of a URI are read and saved: a disk, another file system or, while untitled, nowhere. */
export class Origin {
  readonly home: Home;
  /** The file cannot be written, as of the last `look`. */
  locked = false;
  private known?: Source;

  constructor(
    private readonly uri: vscode.Uri,
    pool: WorkerPool,
    private readonly untitled: Uint8Array = new Uint8Array(),
  ) {
    this.home =
      uri.scheme === 'file'
        ? fileHome(uri.fsPath, (name, request, options) => pool.run(name, request, options))
        : memoryHome(
            uri.toString(true),
            () => this.read(),
            (bytes) => this.write(bytes),
          );
  }

  /** Finishes or takes back a save that was cut short, and says which. Gives the identity that it started from. */
  async recover(): Promise<string | undefined> {
    const recovery = this.uri.scheme === 'file' ? await recoverFile(this.uri.fsPath) : undefined;
    if (!recovery) return undefined;
    if (recovery.kind === 'busy') throw new InputError(recovery.message);
    void vscode.window.showWarningMessage(inertText(recovery.message));
    return recovery.kind === 'old' ? recovery.before : undefined;
  }

  /** Updates `locked`. True if the file was touched behind an unchanged identity, as by a copy that keeps times. */
  async look(): Promise<boolean> {
    if (this.uri.scheme === 'untitled') return false;
    const before = this.known;
    const now = (this.known = await loadSource(this.uri, before));
    this.locked = now.readOnly;
    if (now === before || now.readOnly !== before?.readOnly) return false;
    const [was, is] = [before.description, now.description];
    return was.kind === 'file' && is.kind === 'file' && was.identity === is.identity;
  }

  /** What a `look` saw during our own save says nothing about other programs. */
  saved(): void {
    if (this.uri.scheme === 'file') this.known = undefined;
  }

  private async read(): Promise<Uint8Array> {
    await this.look();
    const description = this.known?.description;
    return description?.kind === 'memory' ? description.bytes : this.untitled;
  }

  private async write(bytes: Uint8Array): Promise<void> {
    await vscode.workspace.fs.writeFile(this.uri, bytes);
    const now = await loadSource(this.uri).catch(() => undefined);
    const isOurs = now?.description.kind === 'memory' && Buffer.compare(now.description.bytes, bytes) === 0;
    this.known = isOurs ? { ...now, description: { kind: 'memory', bytes } } : now;
  }
}
