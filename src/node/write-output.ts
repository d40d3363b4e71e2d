import { BufferedWriter } from '../core/bytes/buffered-writer';
import { openFileSink, type Output } from './file-sink';
import type { OutputGuard } from './job-contracts';

/** Lets `write` fill an output. It resolves once the data is synced; if anything fails, the target is as it was. */
export async function writeOutput<Result>(
  output: Output,
  guard: OutputGuard,
  write: (writer: BufferedWriter) => Promise<Result>,
): Promise<Result> {
  const writer = new BufferedWriter(await openFileSink(output, guard));
  try {
    const result = await write(writer);
    await writer.finish();
    return result;
  } finally {
    await writer.abort();
  }
}
