import type { BufferedWriter } from '../../bytes/buffered-writer';
import type { Snapshot } from '../../bytes/snapshot';
import type { ExportOptions, ExportResult } from '../export-options';
import type { JobContext } from '../job';

/** An export that has been checked against its source and needs only to be carried out. It may be run again. */
export interface ExportPlan {
  /** The output's size, where it is known without reading. */
  readonly bytes?: number;
  /** The number of elements, where it is known without reading. */
  readonly elements?: number;
  /** Leaves `writer` open: whoever made it finishes or aborts it. */
  run(source: Snapshot, writer: BufferedWriter, context: JobContext): Promise<ExportResult>;
}

/** One format. It finds every fault of `options` that needs no reading, so that a bad export never opens its target. */
export type Exporter = (options: ExportOptions, fileSize: number) => ExportPlan;
