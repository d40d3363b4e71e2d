import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { ensureTools, toolPath } from '../../scripts/setup/system-packages.mjs';
import { built } from '../unit/built';

const HEADER = `
#include <stdint.h>
struct Item { uint16_t id; char tag; float weight; };
#pragma pack(push, 1)
struct Packed { char c; uint64_t wide : 61; int16_t straddles : 11; double d; };
#pragma pack(pop)
struct Sample {
  char name[5];
  unsigned a : 3; int b : 13; int : 2; int64_t c : 37; uint8_t d : 1;
  struct Item items[4];
  struct Packed packed;
  int16_t grid[3][5];
  union { uint32_t word; float real; };
};
`;

// GCC's scalar_storage_order stores the same assignments big-endian, bit-fields included. It exists only for C.
const PROGRAM = `
#include <stdio.h>
#include <stdlib.h>
#ifdef BIG
#pragma scalar_storage_order big-endian
#endif
#include "sample.h"
#pragma pack(1)
struct Picked { int b; int64_t c; unsigned a; uint16_t ids[4]; uint64_t wide; int16_t straddles, cells[2][3]; };
#pragma pack()
#pragma scalar_storage_order default
static struct Sample samples[9000];
static struct Picked picks[9000];
static uint64_t next(void) { static uint64_t x = 1; x ^= x << 13; x ^= x >> 7; return x ^= x << 17; }
static void dump(const char *path, const void *bytes, size_t size) {
  FILE *file = fopen(path, "wb");
  if (!file || fwrite(bytes, size, 1, file) != 1 || fclose(file)) exit(1);
}
int main(int argc, char **argv) {
  for (int n = 0; n < 9000; n++) {
    struct Sample *s = &samples[n];
    struct Picked *p = &picks[n];
    for (int i = 0; i < 5; i++) s->name[i] = next();
    p->a = s->a = next(); p->b = s->b = next(); p->c = s->c = next(); s->d = next();
    for (int i = 0; i < 4; i++) {
      p->ids[i] = s->items[i].id = next(); s->items[i].tag = next(); s->items[i].weight = next();
    }
    s->packed.c = next(); s->packed.d = next(); s->word = next();
    p->wide = s->packed.wide = next(); p->straddles = s->packed.straddles = next();
    for (int i = 0; i < 15; i++) s->grid[i / 5][i % 5] = next();
    for (int i = 0; i < 6; i++) p->cells[i / 3][i % 3] = s->grid[1 + i / 3][2 + i % 3];
  }
  dump(argv[1], samples, sizeof samples);
  dump(argv[2], picks, sizeof picks);
}
`;
const SELECT = 'b,c,a,items[:].id,packed.wide,packed.straddles,grid[1:][2:5]';

describe('export, against what a compiled program writes', () => {
  let script, cwd;
  before(() => {
    ensureTools(['c++']);
    script = built('src/cli/main.ts');
    cwd = scratchFolder('export');
    writeFileSync(join(cwd, 'sample.h'), HEADER);
    writeFileSync(join(cwd, 'main.c'), PROGRAM);
    for (const order of ['little', 'big']) {
      execFileSync(toolPath('c++'), ['-xc', '-w', `-D${order.toUpperCase()}`, 'main.c', '-o', order], { cwd });
      execFileSync(join(cwd, order), [`${order}.all`, `${order}.picked`], { cwd });
    }
  });

  for (const from of ['little', 'big']) {
    for (const to of ['little', 'big']) {
      for (const [kind, select] of Object.entries({ all: [], picked: ['--select', SELECT] })) {
        it(`writes ${kind} fields, ${from}-endian to ${to}-endian`, () => {
          const options = `${from}.all --header sample.h --type Sample --endian ${from} --to-endian ${to} -o out`;
          execFileSync(process.execPath, [script, 'export', ...options.split(' '), ...select], { cwd });
          assert.ok(readFileSync(join(cwd, 'out')).equals(readFileSync(join(cwd, `${to}.${kind}`))));
        });
      }
    }
  }
});
