import type { FileDescription } from '../../core/bytes/edit';
import type { Held, Store } from '../../core/bytes/piece';
import { readTree, type StoreReader } from '../../core/bytes/piece-reading';
import { treeOf, treeSize, type Tree } from '../../core/bytes/piece-tree';
import { MemorySnapshot } from '../../core/bytes/snapshot';
import { FileSnapshot } from '../file-snapshot';

const BLOCK_SIZE = 1024 * 1024;

export function insertedStore(file: FileDescription): Store {
  const changed = `${file.path} has changed since it was inserted. Undo the insertion, and insert it again.`;
  return { kind: 'store', held: file, changed };
}

/** `length` bytes that cannot be read. */
export function lostTree(length: number, message: string): Tree {
  return treeOf({ kind: 'lost', message }, length);
}

export function heldBy(store: Store): Held {
  if (!store.held) throw new Error('A store is neither held nor moved.');
  return store.held;
}

/** Throws unless a file is the described one both before and after the read. */
export const readSteadily: StoreReader = (store, target, start) => {
  const held = heldBy(store);
  if (held.kind === 'memory') return new MemorySnapshot(held.bytes).readInto(target, start);
  const file = new FileSnapshot(held, false, store.changed);
  return file.steadily(() => file.readInto(target, start));
};

/** The tree's bytes in order. Each block is valid until the next is asked for. */
export async function* blocksOf(tree: Tree): AsyncGenerator<Uint8Array> {
  const size = treeSize(tree);
  const buffer = new Uint8Array(Math.min(size, BLOCK_SIZE));
  for (let start = 0; start < size; start += buffer.length) {
    const block = buffer.subarray(0, Math.min(buffer.length, size - start));
    await readTree(tree, block, start, readSteadily);
    yield block;
  }
}
