import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../scripts/setup/commands.mjs';
import { toolPath } from '../../scripts/setup/system-packages.mjs';
import { ABIS } from '../../src/core/types/abi';
import { WorkerPool } from '../../src/node/worker-pool';
import { interleave, median, scaled, type Benchmark } from './measure';

const ABI = 'x86_64-linux';
const WORKER = join(ROOT, 'dist/worker.js');
const PROLOGUE = `#include <stdint.h>
#include <stddef.h>
#define PACKED __attribute__((packed))
#define RESERVED(n, bytes) uint8_t reserved_##n[bytes]
`;

/** One part of a device's interface, of which the preprocessor leaves `PART_LINES` lines that are not blank. */
const PART_LINES = 25;
const part = (n: number) => `
/*
 * Channel ${n}. The device writes one frame for each trigger, and the
 * driver appends it to the capture file as it stands.
 */
#define CHANNEL${n}_SAMPLES ${4 + (n % 13)}
#define CHANNEL${n}_READY (1u << ${n % 31})
enum channel${n}_state {
  CHANNEL${n}_IDLE,
  CHANNEL${n}_ARMED = 4,
  CHANNEL${n}_DONE
};
typedef struct {
  uint32_t magic; /* always the same */
  uint16_t version;
  uint8_t kind : 3;
  uint8_t flags : 5;
  RESERVED(0, ${1 + (n % 5)});
} PACKED channel${n}_head;
struct channel${n}_frame {
  channel${n}_head head;
  enum channel${n}_state state;
#if CHANNEL${n}_SAMPLES > 8
  uint64_t time;
#else
  uint32_t time;
#endif
  float samples[CHANNEL${n}_SAMPLES];
  union {
    int32_t code;
    double level;
  } result;
  char name[16]; // ends in NUL
};
int channel${n}_read(int device, struct channel${n}_frame *frame);
void channel${n}_close(int device);
`;

async function milliseconds(action: () => unknown) {
  const start = performance.now();
  await action();
  return performance.now() - start;
}

export default (async (scratch) => {
  const write = (lines: number) => {
    const path = join(scratch, `${lines}.h`);
    const parts = lines / PART_LINES;
    writeFileSync(path, PROLOGUE + Array.from({ length: parts }, (_, n) => part(n)).join(''));
    return { path, parts };
  };
  const lines = scaled(20_000, PART_LINES);
  const [small, large] = [write(lines), write(lines * 10)];
  let runs = 0;
  const list = (pool: WorkerPool, { path, parts }: typeof small) =>
    milliseconds(async () => {
      // A define that no run has had before keeps the worker from answering out of its cache.
      const header = { path, abi: ABI, defines: [`RUN=${++runs}`] };
      const { types, diagnostics } = await pool.run('listTypes', { header });
      const laidOut = types.filter((type) => 'size' in type).length;
      if (laidOut !== parts * 3 || diagnostics.length > 0) throw new Error(`${path} was not read in full.`);
    });
  const flags = ['-fsyntax-only', '-ffreestanding', '-target', ABIS[ABI].triple, '-x', 'c', small.path];
  const clang = toolPath('clang');

  const pool = new WorkerPool(WORKER);
  try {
    for (let round = 0; round < 3; round++) await list(pool, small);
    const samples = await interleave(
      {
        clang: () => milliseconds(() => execFileSync(clang, flags)),
        warm: () => list(pool, small),
        async cold() {
          const fresh = new WorkerPool(WORKER);
          return list(fresh, small).finally(() => fresh.dispose());
        },
      },
      7,
    );
    const tenfold = await interleave({ warm: () => list(pool, large) }, 3);
    const peer = { name: 'clang -fsyntax-only', value: median(samples.clang) };
    const warm = median(samples.warm);
    return [
      { name: `header of ${lines} lines, warm worker`, unit: 'ms', value: warm, peer, target: { ratio: 3 } },
      {
        name: `header of ${lines} lines, new worker`,
        unit: 'ms',
        value: median(samples.cold),
        peer,
        target: { ratio: 3 },
      },
      {
        name: `header of ${lines * 10} lines, warm worker`,
        unit: 'ms',
        value: median(tenfold.warm),
        peer: { name: 'a tenth of it', value: warm },
        target: { ratio: 13 },
      },
    ];
  } finally {
    await pool.dispose();
  }
}) satisfies Benchmark;
