import { createHash } from 'node:crypto';
import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import type { FileDescription } from '../../core/bytes/edit';
import { flatten, inflate, type FlatTree } from '../../core/bytes/flat-tree';
import type { Held, Store } from '../../core/bytes/piece';
import { treeOf, treeOfPieces, type Tree } from '../../core/bytes/piece-tree';
import { InputError } from '../../core/errors';
import { explainFileError } from '../file-errors';
import { describeFile, FileSnapshot } from '../file-snapshot';
import { writeOutput } from '../write-output';
import type { Storage } from './storage';
import { blocksOf, insertedStore } from './stores';

// A backup is: MAGIC; the version and the header's length, each a little-endian u32; the header, as JSON; the pool of
// the edits' own bytes; and the SHA-256 of all that.
const MAGIC = 'BLEDITS\n';
const VERSION = 1;
const PREFIX_SIZE = MAGIC.length + 8;
const DIGEST_SIZE = 32;

/** What the edits were made on. */
export interface BaseStamp {
  readonly size: number;
  readonly identity: string;
}

interface Header {
  readonly base: BaseStamp;
  readonly tree: FlatTree<'base' | FileDescription>;
}

export interface Backup {
  readonly base: BaseStamp;
  treeOver(base: Store): Tree;
}

export function stampOf(base: Held): BaseStamp {
  if (base.kind === 'file') return { size: base.size, identity: base.identity };
  return { size: base.bytes.length, identity: createHash('sha256').update(base.bytes).digest('hex') };
}

/** Names the base and inserted files, and holds every other byte. `path` is replaced whole or not at all. */
export async function writeBackup(path: string, tree: Tree, base: Store, stamp: BaseStamp): Promise<void> {
  const nameOf = (store: Store) => {
    if (store === base) return 'base';
    return store.held?.kind === 'file' && !store.temporary ? store.held : undefined;
  };
  const { flat, pool } = flatten<'base' | FileDescription>(tree, nameOf, base);
  const header = Buffer.from(JSON.stringify({ base: stamp, tree: flat } satisfies Header, encodeArrays));
  const prefix = Buffer.alloc(PREFIX_SIZE);
  prefix.write(MAGIC);
  prefix.writeUInt32LE(VERSION, MAGIC.length);
  prefix.writeUInt32LE(header.length, MAGIC.length + 4);
  await mkdir(dirname(path), { recursive: true }).catch((error: unknown) => {
    throw explainFileError('write', path, error);
  });
  await writeOutput({ target: path }, { willCreate() {}, willCommit() {} }, async (writer) => {
    const hash = createHash('sha256');
    for (const blocks of [[prefix, header], blocksOf(treeOfPieces(pool))]) {
      for await (const block of blocks) {
        hash.update(block);
        await writer.write(block);
      }
    }
    await writer.write(hash.digest());
  });
}

/** The result does not depend on the backup's file, which the editor removes when it likes. */
export async function readBackup(path: string, storage: Storage): Promise<Backup> {
  const refusal = (reason: string) => new InputError(`Cannot restore the unsaved edits in ${path}: ${reason}.`);
  const held = await describeFile(path);
  const file = new FileSnapshot(held);
  const read = async (start: number, end: number) => Buffer.from((await file.read({ start, end })).buffer);
  const end = held.size - DIGEST_SIZE;
  const prefix = end < PREFIX_SIZE ? undefined : await read(0, PREFIX_SIZE);
  if (prefix?.toString('latin1', 0, MAGIC.length) !== MAGIC) throw refusal('it is not a backup of Binlens');
  const version = prefix.readUInt32LE(MAGIC.length);
  if (version !== VERSION) throw refusal(`it has format version ${version}, which needs a later Binlens`);

  const store: Store = { kind: 'store', held };
  const hash = createHash('sha256');
  for await (const block of blocksOf(treeOf(store, end))) hash.update(block);
  if (!hash.digest().equals(await read(end, held.size))) throw refusal('it is damaged');

  const poolStart = PREFIX_SIZE + prefix.readUInt32LE(MAGIC.length + 4);
  const header = JSON.parse((await read(PREFIX_SIZE, poolStart)).toString(), decodeArrays) as Header;
  const pool = await storage.copy(treeOf(store, end - poolStart, poolStart));
  return {
    base: header.base,
    treeOver: (base) => inflate(header.tree, pool.source, (name) => (name === 'base' ? base : insertedStore(name))),
  };
}

function encodeArrays(_key: string, value: unknown): unknown {
  if (value instanceof Uint8Array) return { base64: Buffer.from(value).toString('base64') };
  // As one string, which spares a call of this function for each number.
  return value instanceof Float64Array ? { numbers: value.join() } : value;
}

function decodeArrays(_key: string, value: unknown): unknown {
  const { base64, numbers } = (value ?? {}) as { base64?: string; numbers?: string };
  if (base64 !== undefined) return new Uint8Array(Buffer.from(base64, 'base64'));
  return numbers === undefined ? value : new Float64Array(JSON.parse(`[${numbers}]`) as number[]);
}
