import { readTree, type StoreReader } from '../../core/bytes/piece-reading';
import { treeSize, type Tree } from '../../core/bytes/piece-tree';
import { Snapshot } from '../../core/bytes/snapshot';

/** Keeps reads apart from the writes that would spoil them. */
export class WriteGate {
  private writing?: { readonly over: Promise<unknown>; readonly inPlace: boolean };
  /** Counts the starts of writes in place, and the ends of all writes. */
  private turn = 0;

  /** `inPlace`: the file that reads come from holds a mix of old and new bytes while `write` runs. */
  during(inPlace: boolean, write: () => Promise<void>): Promise<void> {
    if (inPlace) this.turn++;
    const written = write().finally(() => {
      this.writing = undefined;
      this.turn++;
    });
    this.writing = { over: written.catch(() => undefined), inPlace };
    return written;
  }

  /** Repeats `read` until no write can have spoiled it or made it fail. */
  async pass(read: () => Promise<void>): Promise<void> {
    for (;;) {
      while (this.writing?.inPlace) await this.writing.over;
      const turn = this.turn;
      try {
        await read();
        if (turn === this.turn) return;
      } catch (error) {
        if (turn === this.turn && !this.writing) throw error;
        await this.writing?.over;
      }
    }
  }
}

/** One revision of a document that is being edited. A later save may make its reads fail, but never lie. */
export class SessionSnapshot extends Snapshot {
  readonly size: number;

  /** A save replaces `tree` with another of the same bytes. */
  constructor(
    public tree: Tree,
    private readonly gate: WriteGate,
    private readonly readStore: StoreReader,
  ) {
    super();
    this.size = treeSize(tree);
  }

  protected fill(target: Uint8Array, start: number): Promise<void> {
    return this.gate.pass(() => readTree(this.tree, target, start, this.readStore));
  }
}
