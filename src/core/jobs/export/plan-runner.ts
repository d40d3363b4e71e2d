import type { BufferedWriter } from '../../bytes/buffered-writer';
import { applyPlan } from './apply-plan';
import { words, type Plan } from './copy-plan';

/** Beyond this many unwanted bytes between two elements, a read for each is cheaper than reading through. */
const WIDEST_GAP = 128 * 1024;

/** Streams a plan of any size through blocks: the next is read while this one is converted and the last is written. */
export class PlanRunner {
  private readonly inputs: Uint8Array[] = [];

  constructor(
    private readonly writer: BufferedWriter,
    private readonly read: (target: Uint8Array, start: number) => Promise<void>,
  ) {}

  run(plan: Plan, start: number): Promise<void> {
    return this.runRepeated(plan, start, 1, plan.span);
  }

  private async runRepeated(plan: Plan, start: number, count: number, stride: number): Promise<void> {
    const fits = Math.max(plan.span, plan.size) <= this.writer.blockSize;
    const isLoneCopy = count === 1 && plan.kind === 'words' && plan.width === 1;
    if (fits && !isLoneCopy) return this.convert(plan, start, count, stride);
    for (let i = 0; i < count; i++) await this.runInPieces(plan, start + i * stride);
  }

  private async runInPieces(plan: Plan, start: number): Promise<void> {
    switch (plan.kind) {
      case 'words':
        if (plan.width === 1) return this.copy(start, start + plan.size);
        return this.convert(words(plan.width, plan.width), start, plan.size / plan.width, plan.width);
      case 'repeat':
        return this.runRepeated(plan.body, start, plan.count, plan.stride);
      case 'sequence':
        for (const part of plan.parts) await this.run(part.plan, start + part.offset);
        return;
      default:
        return this.convert(plan, start, 1, plan.span);
    }
  }

  /** Reads straight into the writer's blocks. */
  private async copy(start: number, end: number): Promise<void> {
    for (let at = start; at < end;) {
      const target = (await this.writer.room()).subarray(0, end - at);
      await this.read(target, at);
      this.writer.advance(target.length);
      at += target.length;
    }
  }

  /** One repetition of `plan` fits a block. */
  private async convert(plan: Plan, start: number, count: number, stride: number): Promise<void> {
    const { blockSize } = this.writer;
    const batch = stride - plan.span > WIDEST_GAP ? 1 : Math.floor((blockSize - plan.span) / stride) + 1;
    const readBatch = async (first: number) => {
      const block = (this.inputs[(first / batch) % 2] ??= new Uint8Array(blockSize));
      const length = (Math.min(batch, count - first) - 1) * stride + plan.span;
      await this.read(block.subarray(0, length), start + first * stride);
      return block;
    };
    let reading = readBatch(0);
    for (let first = 0; first < count; first += batch) {
      const input = await reading;
      if (first + batch < count) reading = readBatch(first + batch);
      // Both are awaited at once so that a failure of either is seen, whichever comes first.
      await Promise.all([reading, this.emit(plan, input, Math.min(batch, count - first), stride)]);
    }
  }

  private async emit(plan: Plan, input: Uint8Array, count: number, stride: number): Promise<void> {
    for (let done = 0; done < count;) {
      const room = await this.writer.room(plan.size);
      const fitting = Math.min(count - done, Math.floor(room.length / plan.size));
      applyPlan(plan, input.subarray(done * stride), room, fitting, stride);
      this.writer.advance(fitting * plan.size);
      done += fitting;
    }
  }
}
