import type { JobName, JobRequest } from './job-contracts';

/** The values of a job's shared cell. It leaves `running` once, so that a cancel and a commit cannot both win. */
export const JOB_STATE = { running: 0, cancelled: 1, committing: 2 } as const;

export interface ToWorker {
  readonly name: JobName;
  readonly request: JobRequest<JobName>;
  /** One cell of shared memory, which a busy worker can read without returning to its event loop. */
  readonly state: Int32Array;
}

export type FromWorker =
  | { kind: 'progress'; done: number; total: number }
  | { kind: 'creating'; path: string }
  | { kind: 'done'; result: unknown }
  | { kind: 'failed'; name: string; message: string; stack?: string };

/** Moves a running job to `next`. False when it has already gone the other way. */
export function leaveRunning(state: Int32Array, next: 'cancelled' | 'committing'): boolean {
  const before = Atomics.compareExchange(state, 0, JOB_STATE.running, JOB_STATE[next]);
  return before === JOB_STATE.running || before === JOB_STATE[next];
}
