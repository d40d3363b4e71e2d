import assert from 'node:assert/strict';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { NOTHING, replaceWith } from '../../src/core/bytes/edit';
import { EditSession } from '../../src/node/editing/edit-session';
import { fileHome } from '../../src/node/editing/home';
import { runJob } from '../../src/node/jobs';
import { withSteadySnapshot } from '../../src/node/snapshot-description';

export const text = (value) => new Uint8Array(Buffer.from(value));
export const overwrite = (at, value) => replaceWith({ start: at, end: at + value.length }, text(value));
export const insert = (at, value) => replaceWith({ start: at, end: at }, text(value));
export const remove = (start, end) => ({ range: { start, end }, content: NOTHING });
export const readAll = (snapshot) => snapshot.read({ start: 0, end: snapshot.size });

const CONTEXT = { checkCancelled() {}, progress() {}, willCreate() {}, willCommit() {} };

/** A file that is saved by the real jobs, on this thread. */
export const realHome = (path) => fileHome(path, (name, request) => runJob(name, structuredClone(request), CONTEXT));

/** What a job would read. */
export const readAsJob = (session) => withSteadySnapshot(structuredClone(session.description), readAll);

/** Gives the tests around it a folder each, with the journals kept apart from the user's. */
export function useEditingFolder() {
  const rig = {
    folder: '',
    path: (name = 'data.bin') => join(rig.folder, name),
    onDisk: (name = 'data.bin') => fs.readFileSync(rig.path(name), 'latin1'),
    /** Writes as another program would, at a time of its own however coarse the clock. */
    change(content, name = 'data.bin') {
      fs.writeFileSync(rig.path(name), content);
      fs.utimesSync(rig.path(name), ++seconds, seconds);
    },
    async open(content?, options = {}, home = realHome(rig.path())) {
      if (content !== undefined) rig.change(content);
      return EditSession.open(home, { storage: rig.path('storage'), ...options });
    },
  };
  let seconds = 1e9;
  let journals;
  before(() => (journals = process.env.BINLENS_JOURNALS));
  beforeEach(() => {
    root ??= scratchFolder('editing');
    rig.folder = fs.mkdtempSync(join(root, 'case-'));
    process.env.BINLENS_JOURNALS = join(root, 'journals');
  });
  after(() => {
    if (journals === undefined) delete process.env.BINLENS_JOURNALS;
    else process.env.BINLENS_JOURNALS = journals;
  });
  return rig;
}
let root;

export async function assertShows(session, expected) {
  assert.equal(Buffer.from(await readAll(session.snapshot)).toString('latin1'), expected);
  assert.equal(Buffer.from(await readAsJob(session)).toString('latin1'), expected);
}
