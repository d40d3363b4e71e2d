import { BufferedWriter } from '../../bytes/buffered-writer';
import { HeadSink } from '../../bytes/sink';
import type { Snapshot } from '../../bytes/snapshot';
import type { ExportOptions, ExportResult } from '../export-options';
import type { JobContext } from '../job';
import { planExport } from './export';

export interface ExportPreview {
  /** The first bytes of the output. */
  readonly head: Uint8Array;
  /** The output's size. Unless `exact`, it is scaled up from the part that was tried. */
  readonly bytes: number;
  readonly exact: boolean;
  /** Absent for byte ranges, and where only reading everything would tell. */
  readonly elements?: number;
  /** The prefix depends on data that was not read, and is zeros in `head`. */
  readonly prefixPending: boolean;
  /** Present when the output is so small that all of it was tried. */
  readonly result?: ExportResult;
}

const HEAD_BYTES = 4096;
/** Output enough to judge the rest by. */
const SAMPLE_BYTES = 64 * 1024;

/** Starts an export that goes nowhere. Throws what the export would throw in the part that is tried. */
export async function previewExport(
  source: Snapshot,
  options: ExportOptions,
  context: JobContext,
): Promise<ExportPreview> {
  const plan = planExport(options, source.size);
  const sink = new HeadSink(HEAD_BYTES);
  const writer = new BufferedWriter(sink);
  const enough = new Error('The sample is complete.');
  let estimate = 0;
  let result: ExportResult | undefined;
  try {
    result = await plan.run(source, writer, {
      checkCancelled: () => context.checkCancelled(),
      progress(done, total) {
        if (writer.position < (plan.bytes ? HEAD_BYTES : SAMPLE_BYTES) || done === 0 || done >= total) return;
        estimate ||= Math.round((writer.position / done) * total);
        throw enough;
      },
    });
  } catch (error) {
    if (error !== enough) throw error;
  }
  await writer.finish();
  const known = result ?? plan;
  return {
    head: sink.head,
    bytes: known.bytes ?? estimate,
    exact: known.bytes !== undefined,
    elements: known.elements,
    prefixPending: options.prefix !== undefined && known.bytes === undefined,
    result,
  };
}
