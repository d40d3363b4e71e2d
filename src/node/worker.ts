import { constants, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { Cancelled, messageOf } from '../core/errors';
import type { NodeJobContext } from './job-contracts';
import { runJob } from './jobs';
import { JOB_STATE, leaveRunning, type FromWorker, type ToWorker } from './worker-messages';

const PROGRESS_MS = 100;

// The editor's own thread comes first. Only Linux keeps a priority for each thread; elsewhere it is the process's.
if (process.platform === 'linux') {
  try {
    setPriority(0, constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It is already lower, or may not be changed.
  }
}

function post(message: FromWorker): void {
  parentPort?.postMessage(message);
}

function contextOf(state: Int32Array): NodeJobContext {
  let reportedAt = -Infinity;
  return {
    checkCancelled() {
      if (Atomics.load(state, 0) === JOB_STATE.cancelled) throw new Cancelled();
    },
    progress(done, total) {
      if (done < total && performance.now() - reportedAt < PROGRESS_MS) return;
      reportedAt = performance.now();
      post({ kind: 'progress', done, total });
    },
    willCreate: (path) => post({ kind: 'creating', path }),
    willCommit() {
      if (!leaveRunning(state, 'committing')) throw new Cancelled();
    },
  };
}

parentPort?.on('message', ({ name, request, state }: ToWorker) => {
  runJob(name, request, contextOf(state))
    .then((result) => post({ kind: 'done', result }))
    .catch((error: unknown) => {
      const { name, stack } = error instanceof Error ? error : new Error();
      post({ kind: 'failed', name, message: messageOf(error), stack });
    });
});
