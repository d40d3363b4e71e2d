import { rangesUsed } from '../../core/bytes/base-ranges';
import type { Store } from '../../core/bytes/piece';
import { treeOf, type Tree } from '../../core/bytes/piece-tree';
import { Cancelled, messageOf } from '../../core/errors';
import { sizeOf } from '../snapshot-description';
import { stampOf, type BaseStamp } from './backup';
import { isSameBase, SaveRefused, type Base, type SaveOptions } from './home';
import { packed, unpacked, type Copy, type Storage } from './storage';
import { heldBy, lostTree } from './stores';

/** A file up to this size is copied at its first edit, so that a change on disk takes nothing from the editor. */
export const KEPT_BASE_LIMIT = 64 * 2 ** 20;

/** The old bytes that undo needs once a save has removed them. */
export interface Rescued {
  readonly tree: Tree;
  discard(): Promise<void>;
}

/** The bytes that a document's unsaved edits were made on, from the moment they are opened or saved to the next. */
export class SessionBase {
  readonly size: number;
  readonly tree: Tree;
  private readonly gone: string;
  private keeping?: Promise<void>;
  private copy?: Copy;
  private isRetired = false;
  /** Of a base that is known only from a backup. */
  private stamped?: BaseStamp;

  constructor(
    readonly store: Store,
    private readonly name: string,
    size = sizeOf(heldBy(store)),
  ) {
    this.size = size;
    this.tree = treeOf(store, size);
    this.gone = store.changed = `${name} has changed on disk, and its earlier bytes are gone.`;
  }

  /** A base that a backup names, and that was not there when it was restored. */
  static lost(name: string, stamp: BaseStamp, path?: string): SessionBase {
    const held: Base =
      path === undefined ? { kind: 'memory', bytes: new Uint8Array(0) } : { kind: 'file', path, ...stamp };
    const base = new SessionBase({ kind: 'store', held }, name, stamp.size);
    base.stamped = stamp;
    base.keeping = Promise.resolve();
    if (held.kind === 'memory') base.store.moved = lostTree(stamp.size, base.gone);
    return base;
  }

  get held(): Base {
    return heldBy(this.store);
  }

  get stamp(): BaseStamp {
    return this.stamped ?? stampOf(this.held);
  }

  /** Whether the bytes can be read whatever becomes of the file. */
  get isKept(): boolean {
    return this.size === 0 || (this.held.kind === 'memory' ? !this.stamped : this.copy !== undefined);
  }

  /** Settles once a copy under way has been made, or has failed. */
  get settled(): Promise<void> {
    return this.keeping ?? Promise.resolve();
  }

  is(other: Base): boolean {
    return !(this.stamped && this.held.kind === 'memory') && isSameBase(this.held, other);
  }

  /** The same bytes are now known as `held`. */
  rename(held: Base): void {
    this.store.held = held;
    this.stamped = undefined;
  }

  /** Copies a file that is small enough, once. If that fails, the base is treated like a larger one. */
  keep(storage: Storage, limit: number): Promise<void> {
    if (this.isKept || this.size > limit) return Promise.resolve();
    return (this.keeping ??= storage.copy(this.tree).then(
      (copy) => {
        this.copy = copy;
        if (!this.isRetired) this.store.moved = treeOf(copy.source, this.size);
      },
      () => undefined,
    ));
  }

  /** Copies the bytes that `trees` have from here. */
  async rescue(trees: readonly Tree[], storage: Storage, options: SaveOptions): Promise<Rescued> {
    const ranges = options.dropUndo ? [] : rangesUsed(this.store, trees);
    const copy = await storage.copy(packed(this.store, ranges), options).catch((error: unknown) => {
      if (error instanceof Cancelled) throw error;
      throw new SaveRefused('undo', `The bytes needed to undo this save cannot be kept. ${messageOf(error)}`);
    });
    const message = `These bytes of ${this.name} were replaced by a save, and have not been kept.`;
    return { tree: unpacked(copy.source, ranges, this.size, { kind: 'lost', message }), discard: () => copy.discard() };
  }

  /** The document has another base now. Whatever still refers to this one reads `rest`, from this call on. */
  async retire(rest = lostTree(this.size, this.gone)): Promise<void> {
    this.store.moved = rest;
    this.isRetired = true;
    await this.keeping;
    // Lets the memory go. A read under way finds the range outside it, and fails.
    if (this.held.kind === 'memory') this.store.held = { kind: 'memory', bytes: new Uint8Array(0) };
    await this.copy?.discard();
  }
}
