import type { BufferedWriter } from '../../bytes/buffered-writer';
import { AREA_BYTES, AREAS } from '../../kernels/copy';
import type { Converter } from './converter';
import { words, type Plan } from './copy-plan';

/** Beyond this many unwanted bytes between two elements, a read for each is cheaper than reading through. */
const WIDEST_GAP = 128 * 1024;
/** Output is converted in pieces that stay in a core's own cache until they are copied to the writer. */
const PIECE = 64 * 1024;

/** Streams a plan of any size through blocks: the next is read while this one is converted and the last is written. */
export class PlanRunner {
  private readonly blockSize: number;

  constructor(
    private readonly writer: BufferedWriter,
    private readonly converter: Converter,
    private readonly read: (target: Uint8Array, start: number) => Promise<void>,
  ) {
    this.blockSize = Math.min(writer.blockSize, AREA_BYTES);
  }

  run(plan: Plan, start: number): Promise<void> {
    return this.runRepeated(plan, start, 1, plan.span);
  }

  private async runRepeated(plan: Plan, start: number, count: number, stride: number): Promise<void> {
    const fits = Math.max(plan.span, plan.size) <= this.blockSize;
    const isLoneCopy = count === 1 && plan.kind === 'words' && plan.width === 1;
    if (plan.span === 0) return this.writeZeros(plan.size * count);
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

  private async writeZeros(size: number): Promise<void> {
    for (let left = size; left > 0;) {
      const { length } = (await this.writer.room()).subarray(0, left).fill(0);
      this.writer.advance(length);
      left -= length;
    }
  }

  /** One repetition of `plan` fits a block. */
  private async convert(plan: Plan, start: number, count: number, stride: number): Promise<void> {
    const batch = stride - plan.span > WIDEST_GAP ? 1 : Math.floor((this.blockSize - plan.span) / stride) + 1;
    const readBatch = async (first: number) => {
      const input = AREAS.inputs[(first / batch) % 2];
      const length = (Math.min(batch, count - first) - 1) * stride + plan.span;
      await this.read(this.converter.memory.subarray(input, input + length), start + first * stride);
      return input;
    };
    let reading = readBatch(0);
    for (let first = 0; first < count; first += batch) {
      const input = await reading;
      if (first + batch < count) reading = readBatch(first + batch);
      const emitting = this.emit(plan, input, Math.min(batch, count - first), stride, start + first * stride);
      // Even after a failure both must end, since the kernel's memory goes to the next job.
      await Promise.allSettled([reading, emitting]);
      await emitting;
    }
  }

  private async emit(plan: Plan, input: number, count: number, stride: number, start: number): Promise<void> {
    const { converter, writer } = this;
    const perPiece = Math.ceil(PIECE / plan.size);
    for (let done = 0; done < count;) {
      const rows = Math.min(count - done, perPiece);
      converter.convert(plan, input + done * stride, rows, stride, start + done * stride);
      await writer.write(converter.memory.subarray(AREAS.output, AREAS.output + rows * plan.size));
      done += rows;
    }
  }
}
