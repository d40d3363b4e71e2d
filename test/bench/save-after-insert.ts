import { writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { replaceWith } from '../../src/core/bytes/edit';
import { EditSession } from '../../src/node/editing/edit-session';
import { fileHome } from '../../src/node/editing/home';
import { WorkerPool } from '../../src/node/worker-pool';

/**
 * What the editor does to open a file, insert one byte at offset 1 and save, as a process of its own.
 * Writes to `report` the seconds that the save took, the start of its worker included.
 */
async function main([path, worker, report]: string[]) {
  const pool = new WorkerPool(worker);
  const session = await EditSession.open(fileHome(path, pool.run.bind(pool)), {
    storage: dirname(path),
    onChange() {},
  });
  session.apply([replaceWith({ start: 1, end: 1 }, Uint8Array.of(0x2a))]);
  const began = performance.now();
  await session.save();
  writeFileSync(report, String((performance.now() - began) / 1000));
  await session.dispose();
  await pool.dispose();
}

void main(process.argv.slice(2));
