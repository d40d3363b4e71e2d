import type { Snapshot } from '../../bytes/snapshot';
import { measure } from '../../values/measure';
import { rootRun } from '../../values/root-run';
import { SnapshotReader } from '../../values/snapshot-reader';
import { SparseIndex, type IndexLimits, type Progress } from '../../values/sparse-index';
import { Stopped, type Stop } from '../../values/stop';
import { hasDetached } from '../../values/traits';
import type { Elements } from '../../values/value-node';
import type { JobContext } from '../job';

export interface ElementIndex {
  /** What a `SparseIndex` starts from. */
  readonly known: readonly Progress[];
  /** The first fault, which may lie in a member that the others do not depend on. */
  readonly stop?: Stop;
}

/** Reads all of an applied type once, so that a page can reach any part of it in a few reads. */
export async function indexElements(
  snapshot: Snapshot,
  { type, placement, limits }: Elements & { readonly limits?: IndexLimits },
  context: JobContext,
): Promise<ElementIndex> {
  const root = rootRun(type, placement, snapshot.size);

  async function read(index: SparseIndex, thorough: boolean): Promise<Stop | undefined> {
    const reader = new SnapshotReader(snapshot, placement, context, { index, thorough });
    try {
      await reader.settle(() => measure(root.type)(reader, root.start, root.limit, root.scope));
      return undefined;
    } catch (error) {
      if (error instanceof Stopped) return error.stop;
      throw error;
    }
  }

  let index = new SparseIndex([], limits);
  const stop = await read(index, true);
  if (stop && hasDetached(type)) {
    // The tree goes on after a fault in a member with `at` or `size`, and needs an index of the rest.
    index = new SparseIndex(
      index.all.filter(({ done }) => done),
      limits,
    );
    await read(index, false);
  }
  return { known: index.all, stop };
}
