import type { Held } from '../core/bytes/piece';
import { MemorySnapshot, type Snapshot } from '../core/bytes/snapshot';
import { EditedSnapshot, type EditedDescription } from './editing/edited-description';
import { FileSnapshot } from './file-snapshot';

/** A snapshot as plain data, which can be sent to a worker. */
export type SnapshotDescription = Held | EditedDescription;

export function sizeOf(description: SnapshotDescription): number {
  return description.kind === 'memory' ? description.bytes.length : description.size;
}

/** The file that the bytes are, or are an edited form of. */
export function pathOf(description: SnapshotDescription): string | undefined {
  return description.kind === 'memory' ? undefined : description.path;
}

/** For a viewer: needs no closing. An unedited file is read as it is now. */
export function openSnapshot(description: SnapshotDescription): Snapshot {
  if (description.kind === 'edited') return new EditedSnapshot(description);
  return description.kind === 'file' ? new FileSnapshot(description) : new MemorySnapshot(description.bytes);
}

/** For a job: opens each file once, and throws if the bytes that `work` read may not be the described ones. */
export function withSteadySnapshot<Result>(
  description: SnapshotDescription,
  work: (snapshot: Snapshot) => Promise<Result>,
  { blocking = false } = {},
): Promise<Result> {
  if (description.kind === 'memory') return work(openSnapshot(description));
  const snapshot =
    description.kind === 'file' ? new FileSnapshot(description, blocking) : new EditedSnapshot(description, blocking);
  return snapshot.steadily(() => work(snapshot));
}
