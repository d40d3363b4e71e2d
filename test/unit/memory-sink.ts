import assert from 'node:assert/strict';
import { setImmediate } from 'node:timers/promises';
import { BufferedWriter } from '../../src/core/bytes/buffered-writer';
import { MemorySnapshot } from '../../src/core/bytes/snapshot';
import { planExport } from '../../src/core/jobs/export/export';

/** A sink that takes at most `most` bytes a call, and fails its call number `failAt`. */
export class MemorySink {
  bytes = [];
  calls = 0;
  ending = [];
  busy = false;
  seekable;

  constructor(private faults = {}) {
    this.seekable = faults.seekable ?? true;
  }

  async write(bytes, position) {
    assert.ok(!this.busy && this.ending.length === 0, 'a write overlaps another call or follows the end');
    this.busy = true;
    // Reading the bytes late shows up a block that is refilled too soon.
    await (this.faults.gate ?? setImmediate());
    this.busy = false;
    if (this.calls++ === this.faults.failAt) throw new Error('disk full');
    const taken = bytes.subarray(0, this.faults.most);
    taken.forEach((byte, i) => (this.bytes[position + i] = byte));
    return taken.length;
  }

  async commit() {
    if (this.faults.failCommit) throw new Error('sync failed');
    this.ending.push('commit');
  }

  async abort() {
    this.ending.push('abort');
  }
}

export async function exportInMemory(input, options, blockSize = 4096) {
  const sink = new MemorySink();
  const writer = new BufferedWriter(sink, blockSize);
  const plan = planExport(options, input.length);
  const result = await plan.run(new MemorySnapshot(Uint8Array.from(input)), writer, {
    checkCancelled() {},
    progress() {},
  });
  await writer.finish();
  assert.equal(sink.bytes.length, result.bytes);
  return { ...result, output: sink.bytes };
}
