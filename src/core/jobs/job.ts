/** What long work needs from whoever runs it. */
export interface JobContext {
  /** Throws `Cancelled` once the job should stop. Cheap enough to call for every block. */
  checkCancelled(): void;
  /** `done` and `total` are bytes of input. Cheap enough to call for every block. */
  progress(done: number, total: number): void;
}
