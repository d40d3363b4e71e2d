import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { patchFile } from '../../src/node/editing/saving/patch-file';
import { rewriteFile } from '../../src/node/editing/saving/rewrite-file';
import { describeFile } from '../../src/node/file-snapshot';

export const CONTEXT = { checkCancelled() {}, progress() {}, willCreate() {}, willCommit() {} };
export const memory = (bytes) => ({ kind: 'memory', bytes });
export const noise = (seed, outputLength) => createHash('shake128', { outputLength }).update(seed).digest();

export const OLD = noise('old', 200_000);
const RANGES = [10, 20_000, 50_000].map((start) => ({ start, end: start + 100 }));
RANGES.push({ start: 60_000, end: 199_000 });
const PATCHED = Buffer.from(OLD);
for (const { start, end } of RANGES) for (let at = start; at < end; at++) PATCHED[at] ^= 0x55;

const patch = (bytes) => ({ bytes, save: (file) => patchFile({ file, ranges: RANGES, content: memory(bytes) }) });
const rewrite = (bytes, links = undefined) => ({
  bytes,
  isLinked: links !== undefined,
  save: (file) => rewriteFile({ source: memory(bytes), target: file.path, expected: file.identity, links }, CONTEXT),
});

/** Each turns `OLD` into `bytes`. */
export const SCENES = {
  'a patch': patch(PATCHED),
  'a rewrite': rewrite(Buffer.concat([noise('inserted', 2_200_000), OLD])),
  'a longer file in place': rewrite(Buffer.concat([Buffer.from('inserted'), OLD]), 'keep'),
  'a shorter file in place': rewrite(OLD.subarray(1000), 'keep'),
};

/** A file of `OLD` bytes alone in its folder, with a folder for journals that is this file's own. */
export async function oldFile({ isLinked = false } = {}) {
  const root = scratchFolder('saving');
  process.env.BINLENS_JOURNALS = join(root, 'journals');
  const path = join(root, 'data', 'a.bin');
  for (const folder of [dirname(path), process.env.BINLENS_JOURNALS]) fs.mkdirSync(folder);
  fs.writeFileSync(path, OLD);
  if (isLinked) fs.linkSync(path, join(root, 'link'));
  return describeFile(path);
}

export const journals = () => fs.readdirSync(process.env.BINLENS_JOURNALS);

export function sideOf(path, { bytes }) {
  const found = fs.readFileSync(path);
  return found.equals(OLD) ? 'old' : found.equals(bytes) ? 'new' : 'mixed';
}

/** Call inside `describe`: leaves the other tests their own folder for journals. */
export function restoringJournalFolder() {
  let saved;
  before(() => (saved = process.env.BINLENS_JOURNALS));
  after(() => (saved ? (process.env.BINLENS_JOURNALS = saved) : delete process.env.BINLENS_JOURNALS));
}
