/** Where output goes. Calls never overlap, and the last one is `commit` or `abort`. */
export interface Sink {
  /** Whether bytes can be written again at an earlier position. A pipe's cannot. */
  readonly seekable: boolean;
  /**
   * Writes some of `bytes` and says how many. `position` counts from the start of this output.
   * The sink must not use `bytes` once the call has settled.
   */
  write(bytes: Uint8Array, position: number): Promise<number>;
  /** Makes the output durable and visible. If this throws, `abort` follows. */
  commit(): Promise<void>;
  /** Takes back what can be taken back. Never throws. */
  abort(): Promise<void>;
}
