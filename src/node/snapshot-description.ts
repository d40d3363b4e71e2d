import { MemorySnapshot, type Snapshot } from '../core/bytes/snapshot';
import { FileSnapshot, type FileDescription } from './file-snapshot';

/** A snapshot as plain data, which can be sent to a worker. */
export type SnapshotDescription = FileDescription | { readonly kind: 'memory'; readonly bytes: Uint8Array };

/** For a viewer: reads whatever the file holds now, and needs no closing. */
export function openSnapshot(description: SnapshotDescription): Snapshot {
  return description.kind === 'file' ? new FileSnapshot(description) : new MemorySnapshot(description.bytes);
}

/** For a job: opens the file once, and throws if the bytes that `work` read may not be the described ones. */
export function withSteadySnapshot<Result>(
  description: SnapshotDescription,
  work: (snapshot: Snapshot) => Promise<Result>,
  { blocking = false } = {},
): Promise<Result> {
  if (description.kind !== 'file') return work(openSnapshot(description));
  const snapshot = new FileSnapshot(description, blocking);
  return snapshot.steadily(() => work(snapshot));
}
