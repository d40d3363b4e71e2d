import { computed, signal, type ReadonlySignal } from '@preact/signals';
import { messageOf } from '../src/core/errors';
import type { ElementIndex } from '../src/core/jobs/decoding/index-elements';
import { Reader } from '../src/core/values/reader';
import { SparseIndex } from '../src/core/values/sparse-index';
import { needsReading, rootOf, type Elements, type ValueNode } from '../src/core/values/value-tree';
import { bytesNow, msUntilQuiet } from './document';
import { ask } from './host';

const BLOCK_SIZE = 32 * 1024;
/** How far the page reads into one value by itself, so that the first rows show before the index has come. */
const REACH = 64 * 1024;

/** One applied type on one version of the file: its tree, and the job that indexes it. */
export class Decoding {
  readonly root: ReadonlySignal<ValueNode>;
  readonly index = signal<ElementIndex | undefined>(undefined);
  /** From 0 to 1 while the index is being built. */
  readonly progress = signal<number | undefined>(undefined);
  /** Why there will be no index. */
  readonly failure = signal<string | undefined>(undefined);
  private readonly job = new AbortController();

  constructor({ type, placement }: Elements, size: number) {
    const reader = computed(() => {
      const known = this.index.value?.known;
      const options = known ? { index: new SparseIndex(known) } : { reach: REACH };
      return new Reader({ size, blockSize: BLOCK_SIZE, peek: bytesNow }, placement, options);
    });
    this.root = computed(() => rootOf(type, placement, size, reader.value));
    if (needsReading(type)) setTimeout(() => void this.buildIndex({ type, placement }), msUntilQuiet());
  }

  dispose(): void {
    this.job.abort();
  }

  private async buildIndex(elements: Elements): Promise<void> {
    const { signal } = this.job;
    const onProgress = (done: number, total: number) => (this.progress.value = done / (total || 1));
    try {
      this.index.value = await ask('indexElements', elements, { signal, onProgress });
    } catch (error) {
      if (!signal.aborted) this.failure.value = messageOf(error);
    }
    this.progress.value = undefined;
  }
}
