import { BufferedWriter } from '../core/bytes/buffered-writer';
import { planExport, runExport } from '../core/jobs/export';
import type { ExportResult } from '../core/jobs/export-options';
import { openFileSink } from './file-sink';
import type { ExportRequest, NodeJobContext } from './job-contracts';
import { withSteadySnapshot } from './snapshot-description';

export async function exportJob(request: ExportRequest, context: NodeJobContext): Promise<ExportResult> {
  const { source, target } = request;
  const plan = planExport(request, source.kind === 'file' ? source.size : source.bytes.length);
  const writer = new BufferedWriter(await openFileSink(target, context));
  try {
    // The source is checked and closed before the commit, which may be about to replace it.
    await withSteadySnapshot(source, (snapshot) => runExport(plan, snapshot, writer, context));
  } catch (error) {
    await writer.abort();
    throw error;
  }
  await writer.finish();
  return plan.result;
}
