import { posix } from 'node:path';
import * as vscode from 'vscode';
import type { Range } from '../core/bytes/range';
import type { Snapshot } from '../core/bytes/snapshot';
import { InputError, messageOf } from '../core/errors';
import { openSnapshot, type SnapshotDescription } from '../node/snapshot-description';
import type { DocumentState } from '../protocol';
import { AppliedTypes } from './applied-types';
import { formatOf, type Detected } from './known-formats';
import type { PlacedChoice } from './saved-views';
import { loadSource, type Source } from './source';
import { watchFile } from './watcher';

/** One open file, shared by all its editors: its bytes, and the types that are applied to them. */
export class BinaryDocument implements vscode.CustomDocument {
  readonly types: AppliedTypes;
  state: DocumentState;
  /** The known format that the current revision seems to have. */
  format?: Detected;
  private content?: { readonly source: Source; readonly snapshot: Snapshot };
  private refreshing = Promise.resolve();
  private watcher?: vscode.Disposable;
  private watching = 0;
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly typesChanged = new vscode.EventEmitter<void>();
  private readonly disposed = new vscode.EventEmitter<void>();
  readonly onDidDispose = this.disposed.event;
  readonly onDidChange = this.changed.event;
  readonly onDidChangeTypes = this.typesChanged.event;

  /** It has no bytes before the first `refresh`. */
  constructor(
    readonly uri: vscode.Uri,
    placed: readonly PlacedChoice[],
    save: (placed: readonly PlacedChoice[]) => void,
  ) {
    this.state = { revision: 0, size: 0, name: posix.basename(uri.path), readOnly: true };
    this.types = new AppliedTypes(placed, { changed: () => this.typesChanged.fire(), save });
  }

  /** The current revision, for reading here. Throws the document's problem if it has one. */
  get snapshot(): Snapshot {
    return this.requireContent().snapshot;
  }

  /** The current revision, for a job. Throws the document's problem if it has one. */
  get description(): SnapshotDescription {
    return this.requireContent().source.description;
  }

  /** Throws unless `revision` is the current one, so that a view never files new bytes under an old revision. */
  async read(revision: number, range: Range): Promise<Uint8Array> {
    if (revision !== this.state.revision) throw new InputError(`${this.state.name} has changed.`);
    try {
      return await this.snapshot.read(range);
    } catch (error) {
      // The likely cause is a change that the watcher has yet to see. The view should hear of that first.
      await this.refresh();
      throw error;
    }
  }

  /** Starts a new revision if the file has changed, or in any case with `force`. A failure becomes the state's problem. */
  refresh(force = false): Promise<void> {
    return (this.refreshing = this.refreshing.then(() => this.load(force)));
  }

  /** Follows changes to the file until every caller has disposed of its result. */
  watch(): vscode.Disposable {
    if (this.watching++ === 0) this.watcher = watchFile(this.uri, () => this.refresh());
    return new vscode.Disposable(() => {
      if (--this.watching === 0) this.watcher?.dispose();
    });
  }

  dispose(): void {
    this.disposed.fire();
    this.disposed.dispose();
    this.watcher?.dispose();
    this.changed.dispose();
    this.typesChanged.dispose();
  }

  private async load(force: boolean): Promise<void> {
    let facts: Pick<DocumentState, 'size' | 'readOnly' | 'problem' | 'format'>;
    try {
      const source = await loadSource(this.uri, force ? undefined : this.content?.source);
      if (source === this.content?.source) return;
      const snapshot = openSnapshot(source.description);
      // A file that changes under this read is about to be loaded again.
      this.format = await formatOf(this.state.name, snapshot).catch(() => undefined);
      this.content = { source, snapshot };
      const format = this.format && !('refusal' in this.format) && { format: this.format.format };
      facts = { size: snapshot.size, readOnly: source.readOnly, ...format };
    } catch (error) {
      if (messageOf(error) === this.state.problem) return;
      this.content = this.format = undefined;
      facts = { size: 0, readOnly: true, problem: messageOf(error) };
    }
    this.state = { revision: this.state.revision + 1, name: this.state.name, ...facts };
    this.changed.fire();
  }

  private requireContent(): NonNullable<BinaryDocument['content']> {
    if (!this.content) throw new InputError(this.state.problem);
    return this.content;
  }
}
