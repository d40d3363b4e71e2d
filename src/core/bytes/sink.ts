/** Where output goes. Calls never overlap, and the last one is `commit` or `abort`. */
export interface Sink {
  /** Whether bytes can be written again at an earlier position. A pipe's cannot. */
  readonly seekable: boolean;
  /** The byte that this output follows, when it is appended to a file that is not empty. */
  readonly lastByte?: number;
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

/** Keeps the first `length` bytes of the output and drops the rest. */
export class HeadSink implements Sink {
  readonly seekable = true;
  private readonly kept: Uint8Array;
  private size = 0;

  constructor(length: number) {
    this.kept = new Uint8Array(length);
  }

  get head(): Uint8Array {
    return this.kept.slice(0, this.size);
  }

  write(bytes: Uint8Array, position: number): Promise<number> {
    if (position < this.kept.length) this.kept.set(bytes.subarray(0, this.kept.length - position), position);
    this.size = Math.max(this.size, position + bytes.length);
    return Promise.resolve(bytes.length);
  }

  commit(): Promise<void> {
    return Promise.resolve();
  }

  abort(): Promise<void> {
    return Promise.resolve();
  }
}
