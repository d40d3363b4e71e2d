import { BufferedWriter } from '../../src/core/bytes/buffered-writer';
import { planExport } from '../../src/core/jobs/export/export';
import { scalarType } from '../../src/core/types/scalars';
import { openFileSink } from '../../src/node/file-sink';
import { describeFile } from '../../src/node/file-snapshot';
import { withSteadySnapshot } from '../../src/node/snapshot-description';

/** A u32 export with a chosen block size, for which the command line has no option. */
async function main([input, target, toEndian, blockSize]: string[]) {
  const context = { checkCancelled() {}, progress() {}, willCreate() {}, willCommit() {} };
  const source = await describeFile(input);
  const what = { type: scalarType('u32'), placement: { start: 0, order: 'little' as const } };
  const plan = planExport({ what, toEndian: toEndian === 'big' ? 'big' : 'little' }, source.size);
  const writer = new BufferedWriter(await openFileSink({ target }, context), Number(blockSize));
  await withSteadySnapshot(source, (snapshot) => plan.run(snapshot, writer, context));
  await writer.finish();
}

void main(process.argv.slice(2));
