import { newLengthOf, type FileDescription, type Replacement } from './edit';
import type { Source, Store } from './piece';
import { slice, treeOf, type Tree } from './piece-tree';

const BLOCK_SIZE = 64 * 1024;

/** Turns the contents of edits into trees. It keeps none of the caller's arrays. */
export class EditTrees {
  /** Small contents share a block, where a run of typing is one piece and a key costs no array of its own. */
  private block = { kind: 'bytes', bytes: new Uint8Array(0) } satisfies Source;
  private used = 0;

  constructor(private readonly storeOf: (file: FileDescription) => Store) {}

  /** What takes the range's place in `document`. */
  treeFor(replacement: Replacement, document: Tree): Tree {
    const { range, content } = replacement;
    const length = newLengthOf(replacement);
    switch (content.kind) {
      case 'bytes':
        return this.copyOf(content.bytes);
      case 'pattern':
        return treeOf({ kind: 'pattern', bytes: new Uint8Array(content.pattern) }, length);
      case 'file':
        return treeOf(this.storeOf(content.file), length, content.range?.start);
      case 'transform': {
        const transform = { ...content.transform };
        if (transform.kind === 'xor') transform.key = new Uint8Array(transform.key);
        if (transform.kind === 'table') transform.table = new Uint8Array(transform.table);
        return treeOf({ kind: 'transform', transform, input: slice(document, range) }, length);
      }
    }
  }

  private copyOf(bytes: Uint8Array): Tree {
    if (bytes.length > BLOCK_SIZE / 4) return treeOf({ kind: 'bytes', bytes: new Uint8Array(bytes) }, bytes.length);
    if (this.used + bytes.length > this.block.bytes.length) {
      this.block = { kind: 'bytes', bytes: new Uint8Array(BLOCK_SIZE) };
      this.used = 0;
    }
    this.block.bytes.set(bytes, this.used);
    this.used += bytes.length;
    return treeOf(this.block, bytes.length, this.used - bytes.length);
  }
}
