import { MemorySnapshot } from '../../src/core/bytes/snapshot';
import { importToBytes } from '../../src/core/jobs/import/import';
import { isScalarId, scalarType } from '../../src/core/types/scalars';
import { QUIET, typeOf } from './decoded';

/** `type` is a scalar's name, a header that defines `S`, or a type. */
export async function imported(text, type, options = {}) {
  if (typeof type === 'string') type = isScalarId(type) ? scalarType(type) : typeOf(type);
  const snapshot = new MemorySnapshot(Buffer.from(text));
  return Buffer.from(await importToBytes({ name: 'a.txt', order: 'little', type, ...options }, snapshot, QUIET));
}
