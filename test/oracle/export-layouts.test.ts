import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { toolPath } from '../../scripts/setup/system-packages.mjs';
import { ABI_NAMES, ABIS } from '../../src/core/types/abi';
import { exportInMemory } from '../unit/memory-sink';
import { headerOf } from '../unit/read-values';

const HEADER = `
enum Kind { FIRST, SECOND = 300 };
struct Item { char tag; long count; short id; };
struct Sample {
  char name[3];
  long double wide;
  unsigned a : 3; int b : 13; char between; short c : 9; long long d : 37; unsigned char e : 1;
  struct Item items[2];
  enum Kind kind;
  double real;
  unsigned long sizes[2][2];
  union { unsigned short half; short other; };
  _Bool last;
};
`;
const VALUES = `{
  { "a\\xF0", -1.625, 5, -4000, 'x', -200, -60000000000, 1, { { 't', -70000, 7 }, { 'u', 2147483647, -8 } },
    SECOND, 0.375, { { 1, 4000000000 }, { 3, 4 } }, { 0xBEEF }, 1 },
  { "xyz", 0x1p100L, 7, 4095, -3, 255, 1, 0, { { 0, -1, 1 }, { 2, 3, 4 } }, FIRST, -0.0, { { 9 } }, { 1 }, 0 },
}`;
const MARK = 'the samples start after this mar';

/** The initialised array as clang writes it into an object file for that target, where padding is zeros. */
function compiled(abi, pack) {
  const header = `${pack ? `#pragma pack(${pack})` : ''}\n${HEADER}`;
  const input = `${header}\nstruct { char mark[32]; struct Sample all[2]; } data = { "${MARK}", ${VALUES} };`;
  const flags = ['-target', ABIS[abi].triple, '-w', '-c', '-xc', '-', '-o', '-'];
  const object = execFileSync(toolPath('clang'), flags, { input });
  const type = headerOf(header, { abi, language: 'c' }).resolve('struct Sample');
  const start = object.indexOf(MARK) + MARK.length;
  assert.ok(start >= MARK.length);
  return {
    name: `${abi}${pack ? ' packed' : ''}`,
    type,
    order: ABIS[abi].order,
    bytes: object.subarray(start, start + 2 * type.size),
  };
}

describe('export in another layout, against what clang writes', () => {
  let layouts;
  before(() => (layouts = ABI_NAMES.flatMap((abi) => [compiled(abi), compiled(abi, 1)])));

  for (const abi of ABI_NAMES) {
    it(`turns ${abi}, packed or not, into every other`, async () => {
      for (const from of layouts.filter(({ name }) => name.split(' ')[0] === abi)) {
        for (const to of layouts) {
          const what = { type: from.type, placement: { start: 0, order: from.order } };
          // The smaller block is less than one element, which is then converted member by member.
          for (const blockSize of [4096, 32]) {
            const { output } = await exportInMemory(
              from.bytes,
              { what, toLayout: to.type, toEndian: to.order },
              blockSize,
            );
            assert.equal(Buffer.from(output).toString('hex'), to.bytes.toString('hex'), `${from.name} to ${to.name}`);
          }
        }
      }
    });
  }
});
