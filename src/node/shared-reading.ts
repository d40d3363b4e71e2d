import { availableParallelism } from 'node:os';
import { bytesToRead, mergeParts } from '../core/jobs/numbers/sharing';
import type { JobRequest } from './job-contracts';
import type { RunOptions } from './worker-pool';

export type ReadingRunner = (request: JobRequest<'read'>, options: RunOptions, part: number) => Promise<unknown>;

export interface Sharing {
  readonly mostParts: number;
  /** The least work that is worth a thread. */
  readonly partBytes: number;
}

/** Beyond a few cores, memory is the limit. */
const MACHINE: Sharing = { mostParts: Math.min(4, availableParallelism()), partBytes: 128 * 2 ** 20 };

export function partsFor(bytes: number, { mostParts, partBytes } = MACHINE): number {
  return Math.max(1, Math.min(mostParts, Math.floor(bytes / partBytes)));
}

/** Answers a reading, in parts that run at the same time if it is big and its answers can be merged. */
export async function shareOut(
  job: JobRequest<'read'>,
  run: ReadingRunner,
  options: RunOptions = {},
  sharing = MACHINE,
): Promise<unknown> {
  const bytes = job.source.kind !== 'memory' ? bytesToRead(job.name, job.request, job.source.size) : 0;
  const of = partsFor(bytes, sharing);
  if (of === 1) return run(job, options, 0);

  const failure = new AbortController();
  const signal = AbortSignal.any([failure.signal, ...(options.signal ? [options.signal] : [])]);
  const shares = new Array<number>(of).fill(0);
  const runPart = (index: number) => {
    const onProgress = (done: number, total: number) => {
      shares[index] = total > 0 ? done / total : 1;
      options.onProgress?.(Math.round((shares.reduce((a, b) => a + b) / of) * bytes), bytes);
    };
    return run({ ...job, request: { ...(job.request as object), part: { index, of } } }, { signal, onProgress }, index);
  };
  try {
    return mergeParts(job.name, await Promise.all(shares.map((_, index) => runPart(index))));
  } finally {
    failure.abort();
  }
}
