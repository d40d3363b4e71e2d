import { runImport } from '../core/jobs/import/import';
import type { ImportOptions, ImportResult } from '../core/jobs/import/import-options';
import type { NodeJobContext } from './job-contracts';
import { pathOf, withSteadySnapshot, type SnapshotDescription } from './snapshot-description';
import { writeOutput } from './write-output';

export interface ImportRequest extends ImportOptions {
  /** The text. */
  readonly source: SnapshotDescription;
  /** A path, or `-` for the standard output. */
  readonly target: string;
  /** The output follows what the target already holds. */
  readonly append?: boolean;
}

export function importJob(request: ImportRequest, context: NodeJobContext): Promise<ImportResult> {
  const { source, target, append } = request;
  return writeOutput({ target, append, source: pathOf(source) }, context, (writer) =>
    withSteadySnapshot(source, (text) => runImport(request, text, writer, context)),
  );
}
