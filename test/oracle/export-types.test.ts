import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { toolPath } from '../../scripts/setup/system-packages.mjs';
import { BASIC_SCALARS, SCALARS, scalarType } from '../../src/core/types/scalars';
import { exportInMemory } from '../unit/memory-sink';
import { python } from './python';

// For each pair of types: the input, the clamped output, and the index of the first value that does not fit.
// numpy rounds every pair that it has. It has no bf16, and reaches f16 through f32 or f64 from wider values; there the
// nearest is found among all 16-bit floats, with exact fractions.
const NUMPY = `
from bisect import bisect_left
from fractions import Fraction
np.seterr(all='ignore')
rng = np.random.default_rng(5)
names = json.load(sys.stdin)
def floats(name, bits):
    return (bits.astype('u4') << 16).view('f4') if name == 'bf16' else bits.astype('u2').view('f2')
def limits(name):
    width = int(name[1:])
    return (-2**(width - 1), 2**(width - 1) - 1) if name[0] == 'i' else (0, 2**width - 1)
def packed(name, values):
    return b''.join(v.to_bytes(int(name[1:]) // 8, 'little', signed=name[0] == 'i') for v in values)
edges = [s * (2**p + d) for s in (1, -1) for p in (0, 7, 8, 15, 16, 23, 24, 31, 32, 53, 63, 64) for d in (-1, 0, 1)]
ties = [2**p + 2**(p - k) + d for p in (14, 30, 62, 63) for k in (8, 11, 24, 53) if p >= k for d in (-1, 0, 1)]
def sample(name):
    if name[0] in 'iu':
        low, high = limits(name)
        spread = [int(v) >> int(rng.integers(64)) for v in rng.integers(-2**63, 2**63, 150)]
        values = [v for v in edges + ties + [65519, 65520] + spread if low <= v <= high]
        return packed(name, values), values
    if name in ('f16', 'bf16'):
        bits = np.concatenate([[0, 1, 0x8000, 0x3ff, 0x400, 0x7c00, 0xfc00, 0x7f80], rng.integers(0, 65536, 300)])
        return bits.astype('u2').tobytes(), floats(name, bits).tolist()
    near = np.array(edges + ties + [0.5, 1.5, 2.5, -0.5, -0.0, 65520, 2.0**-25, 3 * 2.0**-25, 2.0**-134, 2.0**-150,
        2.0**128 - 2.0**103, 2.0**128 - 2.0**119, 1e300, np.inf, -np.inf, np.nan], 'f8').astype('f%d' % (int(name[1:]) // 8))
    spread = (rng.normal(size=150) * 2.0**rng.integers(-40, 70, 150)).astype(near.dtype)
    values = np.concatenate([near, np.nextafter(near, near * 2), np.nextafter(near, near * 0), spread])
    return values.tobytes(), values.tolist()
tables = {n: [Fraction(v) for v in floats(n, np.arange(top)).tolist()] + [Fraction(2**e)]
          for n, top, e in (('f16', 0x7c00, 16), ('bf16', 0x7f80, 128))}
def small(name, v):
    table, sign = tables[name], 0x8000 * int(np.signbit(float(v)))
    top = len(table) - 1
    if v != v: return sign | top | (0x200 if name == 'f16' else 0x40), True
    if abs(v) == np.inf: return sign | top, True
    v = abs(Fraction(v))
    i = min(bisect_left(table, v), top)
    if i and (v - table[i - 1], (i - 1) % 2) < (table[i] - v, i % 2): i -= 1
    return sign | min(i, top - 1), i < top
cases = []
for source in names:
    data, values = sample(source)
    for target in names:
        if target[0] in 'iu':
            low, high = limits(target)
            whole = [v if v != v or abs(v) == np.inf else round(v) for v in values]
            fits = [low <= v <= high for v in whole]
            out = packed(target, [0 if v != v else min(max(v, low), high) for v in whole])
        elif target in tables:
            bits, fits = zip(*(small(target, v) for v in values))
            out = np.array(bits, 'u2').tobytes()
        else:
            given = np.array(values, {'i': 'i8', 'u': 'u8'}.get(source[0], 'f8'))
            cast = given.astype('f4' if target == 'f32' else 'f8')
            fits = (np.isfinite(cast) | ~np.isfinite(given)).tolist()
            out = np.where(fits, cast, np.copysign(np.finfo(cast.dtype).max, cast)).astype(cast.dtype).tobytes()
        cases.append([source, target, data.hex(), out.hex(), list(fits).index(False) if False in fits else -1])
print(json.dumps(cases))
`;

const PROGRAM = `
#include <stdio.h>
#include <stdint.h>
static uint64_t next(void) { static uint64_t x = 1; x ^= x << 13; x ^= x >> 7; return x ^= x << 17; }
#define DUMP(name, T, value) { FILE *f = fopen(name, "wb"); \\
  for (int i = 0; i < 500; i++) { T v = value; fwrite(&v, sizeof v, 1, f); } fclose(f); }
int main(void) {
  static __int128 wide[500];
  for (int i = 0; i < 500; i++) wide[i] = (__int128)((unsigned __int128)next() << 64 | next()) >> next() % 120;
  DUMP("i128", __int128, wide[i]) DUMP("f32", float, wide[i]) DUMP("f64", double, wide[i])
}
`;

const INFINITIES = { f16: 0x7c00n, bf16: 0x7f80n, f32: 0x7f800000n, f64: 0x7ffn << 52n };
const chunks = (bytes, scalar) =>
  Buffer.from(bytes)
    .toString('hex')
    .match(new RegExp(`.{${SCALARS[scalar].size * 2}}`, 'g'));
const reversed = (bytes, scalar) =>
  Buffer.concat(chunks(bytes, scalar).map((hex) => Buffer.from(hex, 'hex').reverse()));
/** Each value as hex. NaNs are alike, since no standard says what becomes of their other bits. */
const valuesOf = (bytes, scalar) =>
  chunks(reversed(bytes, scalar), scalar).map((hex) =>
    scalar in INFINITIES && BigInt.asUintN(hex.length * 4 - 1, BigInt(`0x${hex}`)) > INFINITIES[scalar] ? 'NaN' : hex,
  );
const convert = async (input, source, toType, options = {}, order = 'little') => {
  const what = { type: scalarType(source), placement: { start: 0, order } };
  return (await exportInMemory(input, { what, toType, ...options })).output;
};

describe('export as another scalar', () => {
  let cases;
  before(() => (cases = JSON.parse(python(NUMPY, JSON.stringify(BASIC_SCALARS)))));

  for (const source of BASIC_SCALARS) {
    it(`rounds, clamps and refuses ${source} as numpy and exact fractions say`, async () => {
      const own = cases.filter(([from]) => from === source);
      assert.equal(own.length, BASIC_SCALARS.length);
      for (const [, target, inputHex, outputHex, misfit] of own) {
        const input = Buffer.from(inputHex, 'hex');
        const check = (output, how) =>
          assert.deepEqual(
            valuesOf(output, target),
            valuesOf(Buffer.from(outputHex, 'hex'), target),
            `${how} to ${target}`,
          );
        check(await convert(input, source, target, { clamp: true }), 'clamped');
        const big = await convert(reversed(input, source), source, target, { clamp: true }, 'big');
        check(reversed(big, target), 'big-endian');
        // An f128 holds every one of these exactly, and is converted without the kernel.
        const wide = await convert(input, source, 'f128');
        check(await convert(wide, 'f128', target, { clamp: true }), 'through f128');
        if (misfit < 0) check(await convert(input, source, target), 'plainly');
        else
          await assert.rejects(convert(input, source, target), new RegExp(`Element ${misfit}, .* not fit ${target} `));
      }
    });
  }

  it('rounds a 128-bit integer as a compiled program does', async () => {
    const cwd = scratchFolder('export-types');
    writeFileSync(join(cwd, 'main.c'), PROGRAM);
    execFileSync(toolPath('c++'), ['-xc', 'main.c', '-o', 'main'], { cwd });
    execFileSync(join(cwd, 'main'), { cwd });
    for (const target of ['f32', 'f64']) {
      assert.deepEqual(await convert(readFileSync(join(cwd, 'i128')), 'i128', target), [
        ...readFileSync(join(cwd, target)),
      ]);
    }
  });
});
