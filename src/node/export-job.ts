import type { ExportResult } from '../core/jobs/export-options';
import { planExport } from '../core/jobs/export/export';
import type { ExportRequest, NodeJobContext } from './job-contracts';
import { pathOf, sizeOf, withSteadySnapshot } from './snapshot-description';
import { writeOutput } from './write-output';

export async function exportJob(request: ExportRequest, context: NodeJobContext): Promise<ExportResult> {
  const { source } = request;
  const plan = planExport(request, sizeOf(source));
  // The source is checked and closed before the commit, which may be about to replace it.
  return writeOutput({ ...request, source: pathOf(source) }, context, (writer) =>
    withSteadySnapshot(source, (snapshot) => plan.run(snapshot, writer, context)),
  );
}
