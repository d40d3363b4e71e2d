import assert from 'node:assert/strict';
import { BufferedWriter } from '../../src/core/bytes/buffered-writer';
import { MemorySnapshot } from '../../src/core/bytes/snapshot';
import { planExport } from '../../src/core/jobs/export/export';
import { previewExport } from '../../src/core/jobs/export/preview';
import { exportInMemory, MemorySink } from './memory-sink';
import { headerOf } from './read-values';

const context = { checkCancelled() {}, progress() {} };
const bytesOf = (hex) => Buffer.from(hex.replaceAll(' ', ''), 'hex');

/** `to` holds the reader's options for the other layout. */
function optionsOf(text, { select, to, abi = 'x86_64-linux', ...options } = {}) {
  const header = `typedef unsigned char u8; typedef unsigned short u16; typedef short i16; typedef int i32;\n${text}`;
  const what = { type: headerOf(header, { abi }).resolve('S'), select, placement: { start: 0, order: 'little' } };
  return { what, toLayout: to && headerOf(header, to).resolve('S'), ...options };
}

function check(cases) {
  for (const [name, header, input, options, expected] of cases) {
    it(name, async () => {
      const exporting = async () => (await exportInMemory(bytesOf(input), optionsOf(header, options))).output;
      if (expected instanceof RegExp) await assert.rejects(exporting, { name: 'InputError', message: expected });
      else assert.deepEqual(Buffer.from(await exporting()), bytesOf(expected));
    });
  }
}

describe('export as another scalar', () => {
  const u8 = { toType: 'u8' };
  const NESTED = 'struct I { u16 a, b; }; struct S { I items[2]; };';
  const RUN = 'struct S { u8 n; varint v; i16 x[n]; };';
  // prettier-ignore
  check([
    ['writes every number of a struct, without padding', 'struct S { u8 a; i32 b; int c : 3, d : 9; };', '01EEEEEE FEFFFFFF 2F000000', { toType: 'i16' }, '0100 FEFF FFFF 0500'],
    ['names the first value that does not fit', NESTED, '0100020003000400 0100020003000101 0002020003000400', u8, /^Element 1, items\[1\].b, at offset 0xE: 257 does not fit u8 \(0 to 255\)/],
    ['keeps what follows a NUL in text', 'typedef char S[8];', '4B616E0073617300', u8, '4B616E0073617300'],
    ['clamps', NESTED, '0100020003000101', { ...u8, clamp: true }, '010203FF'],
    ['reads a member in its own order', 'struct S { be<u16> a; };', '0001', { toType: 'u32' }, '01000000'],
    ['converts the padded last element', 'typedef u16 S;', '0100 02', { ...u8, pad: true }, '0102'],
    ['refuses a union', 'struct S { union { int i; float f; }; };', '00000000', u8, /S has members that share bytes/],
    ['refuses text among numbers', 'struct S { char name[2]; };', '0000', u8, /name is text/],
    ['refuses an unknown scalar', NESTED, '00', { toType: 'u7' }, /"u7" is not a scalar type/],
    ['converts records of variable size', RUN, '02 AC02 FFFF0200 00 01', { toType: 'i32', toEndian: 'big' }, '00000002 0000012C FFFFFFFF 00000002 00000000 00000001'],
    ['names a varint that does not fit', RUN, '00 01 00 AC02', u8, /^Element 1, at offset 0x3: 300 does not fit/],
    ['names a value far into a long run', 'struct S { u16 n; i16 x[n]; };', `0000 0010 ${'0000'.repeat(4095)}FFFF`, { ...u8, select: ['x'] }, /^Element 1, at offset 0x2002: -1 does/],
    ['refuses a string', 'struct S { cstring s; };', '6100', u8, /holds text/],
  ]);
});

describe('export in another layout', () => {
  const [windows, packed] = [{ to: { abi: 'x86_64-windows' } }, { to: { pack: 1 } }];
  const i386 = { to: { abi: 'i386-linux' } };
  const POINTER = 'struct S { void *p; long n; };';
  const WIDE = 'struct S { wchar_t s[2]; };';
  // prettier-ignore
  check([
    ['zeroes padding', 'struct S { u8 a : 2; u16 b; };', 'FFEE0200', windows, '03000200'],
    ['names a long that does not fit', 'struct S { long n; };', '0000000001000000', windows, /^Element 0, n, .* 4294967296 does not fit i32/],
    ['names a long double that does not fit', 'struct S { long double x; };', '0000000000000080FE7F000000000000', windows, /^Element 0, x, .*e\+?4931 does not fit f64/],
    ['keeps a pointer of the same size', POINTER, '0102030405060708 FFFFFFFFFFFFFFFF', windows, '0102030405060708 FFFFFFFF 00000000'],
    ['refuses a pointer of another size', POINTER, '00'.repeat(16), i386, /p is a pointer of 8 bytes here and 4 there/],
    ['converts the fields beside it', POINTER, '00'.repeat(8) + 'FF'.repeat(8), { ...i386, select: ['n'] }, 'FFFFFFFF'],
    ['refuses a union that converts in two ways', 'union S { long n; double d; };', '00'.repeat(8), windows, /n and d share bytes in a union/],
    ['converts a union that converts in one', 'union S { long n, m; };', 'FF'.repeat(8), windows, 'FFFFFFFF'],
    ['moves a union that stays as it is', 'struct S { u8 t; union { struct { u16 a : 3, b : 7; }; u16 raw; u8 bytes[2]; }; };', '01EE 34F2', packed, '01 34F2'],
    ['refuses a member that one layout lacks', 'struct S { u8 a;\n#ifdef _WIN32\nu8 b;\n#endif\n};', '00', windows, /member b in only one/],
    ['keeps a declared byte order', 'struct S { le<u16> a; u16 b; };', '0100 0200', { to: { abi: 'powerpc-linux' }, toEndian: 'big' }, '0100 0002'],
    ['resizes wide characters', WIDE, '41000000 AC200000', windows, '4100 AC20'],
    ['refuses half of a character', WIDE, '3DD8 00DE', { abi: 'x86_64-windows', to: {} }, /s\[0\].*0xD83D is not one character/],
    ['converts records of variable size', 'struct I { u8 t; long v; }; struct S { long n; pstring<unsigned long> s; I items[n]; };', '0100000000000000 0100000000000000 61 07EEEEEEEEEEEEEE FEFFFFFFFFFFFFFF', windows, '01000000 01000000 61 07000000 FEFFFFFF'],
    ['converts rows whose length is in the data', 'struct S { u8 n; long m[1][n]; };', '02 0100000000000000 0200000000000000', windows, '02 01000000 02000000'],
    ['converts a struct that ends in an array', 'struct S { u8 n; long x[]; };', '02EEEEEEEEEEEEEE 0100000000000000 0200000000000000', windows, '02000000 01000000 02000000'],
    ['refuses where a stored size would be wrong', 'struct S { u8 n; [[binlens::size(n)]] long x; };', '08 0000000000000000', windows, /sizes and offsets that S stores/],
    ['refuses a count that depends on a size', 'struct S { u8 n; long x[n / sizeof(long)]; };', '00', windows, /means something else/],
  ]);
});

describe('export with a prefix', () => {
  const TEXTS = 'struct S { cstring s; };';
  const prefix = (scalar, counts = 'elements') => ({ prefix: { scalar, counts } });
  // prettier-ignore
  check([
    ['counts elements', 'typedef u16 S;', '01000200', prefix('u32'), '02000000 01000200'],
    ['counts converted bytes, in the new order', 'typedef u8 S;', '0102', { ...prefix('u24', 'bytes'), toType: 'u16', toEndian: 'big' }, '000004 00010002'],
    ['counts records of variable size', TEXTS, '6100 00', prefix('u16'), '0200 610000'],
    ['names a count that does not fit', 'typedef u8 S;', '00'.repeat(128), prefix('i8'), /128 elements does not fit the i8 prefix \(at most 127\)/],
    ['names one that is known only at the end', TEXTS, '00'.repeat(256), prefix('u8'), /256 elements does not fit/],
    ['refuses a float', TEXTS, '00', prefix('f32'), /must be an integer/],
  ]);

  const run = async (faults) => {
    const input = bytesOf('616200'.repeat(100));
    const sink = new MemorySink(faults);
    const writer = new BufferedWriter(sink, 64);
    const plan = planExport(optionsOf(TEXTS, prefix('u16')), input.length);
    const ended = await plan
      .run(new MemorySnapshot(input), writer, context)
      .then(() => writer.finish())
      .catch((error) => writer.abort().then(() => error));
    return { sink, ended, expected: [100, 0, ...input] };
  };

  for (const seekable of [true, false]) {
    it(`survives short writes to a ${seekable ? 'file' : 'pipe'}, and reports a failure of any`, async () => {
      const { sink, expected } = await run({ seekable, most: 25 });
      assert.deepEqual([sink.bytes, sink.ending], [expected, ['commit']]);
      for (let failAt = 0; failAt < sink.calls; failAt++) {
        const failed = await run({ seekable, most: 25, failAt });
        assert.deepEqual([failed.ended.message, failed.sink.ending], ['disk full', ['abort']]);
      }
    });
  }
});

describe('a converting export', () => {
  it('reports a failing write at every block', async () => {
    const input = new Uint8Array(256);
    const plan = planExport(optionsOf('typedef u8 S;', { toType: 'u16' }), input.length);
    for (let failAt = 0; failAt < 8; failAt++) {
      const writer = new BufferedWriter(new MemorySink({ failAt }), 64);
      await assert.rejects(
        plan.run(new MemorySnapshot(input), writer, context).then(() => writer.finish()),
        /disk full/,
      );
    }
  });
});

describe('the preview of an export', () => {
  const preview = (input, ...args) => previewExport(new MemorySnapshot(input), optionsOf(...args), context);

  it('has the exact size of fixed elements, and reads only their start', async () => {
    const input = Buffer.alloc(2e7, '0100', 'hex').fill(0xff, 1e7);
    const { head, bytes, exact, elements } = await preview(input, 'typedef u16 S;', { toType: 'u8' });
    assert.deepEqual([[...head], bytes, exact, elements], [Array(4096).fill(1), 1e7, true, 1e7]);
  });

  it('estimates the size of many variable ones', async () => {
    const input = Buffer.alloc(2e7, '0401020304', 'hex');
    const { bytes, exact } = await preview(input, 'struct S { u8 n; u8 x[n]; };', { select: ['x'] });
    assert.ok(!exact && Math.abs(bytes / 1.6e7 - 1) < 0.1, `${bytes} bytes`);
  });

  it('tries all of a small output', async () => {
    const { head, exact } = await preview(bytesOf('610000'), 'struct S { cstring s; };', {
      prefix: { scalar: 'u8', counts: 'elements' },
    });
    assert.deepEqual([[...head], exact], [[2, 0x61, 0, 0], true]);
  });
});
