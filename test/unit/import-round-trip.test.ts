import fc from 'fast-check';
import assert from 'node:assert/strict';
import { START, typeOf } from './decoded';
import { imported } from './imported';
import { exportInMemory } from './memory-sink';

const joined = (parts) => fc.tuple(...parts).map((all) => Buffer.concat(all.map((part) => Buffer.from(part))));
const bytes = (length) => fc.uint8Array({ minLength: length, maxLength: length });
const zeros = (length) => fc.constant(Buffer.alloc(length));
/** Clearing the exponent's highest bit leaves out NaN, whose payload text does not keep. */
const float = (length) => bytes(length).map((value) => value.with(length - 1, value[length - 1] & 0xbf));
const anyText = fc.array(fc.integer({ min: 1, max: 255 }), { maxLength: 8 }).map((codes) => Buffer.from(codes));
const unicode = fc
  .string({ unit: fc.constantFrom(...'a1 ,;"\'=-\t\r\né'), maxLength: 4 })
  .map((text) => Buffer.from(text));
const filled = (text) => text.map((value) => Buffer.concat([value], 8));

const FIXED = `enum E : u8 { A, B }; struct P { short x, y; };
  struct S { E e; bool on; unsigned low : 5; int high : 11; float f; u64 u; int64_t i; double d; char name[8];
             P p[2]; be<u32> big; _Float16 h; long double wide; union { u64 all; double real; char text[8]; }; };`;
const fixed = (text) =>
  joined([
    ...[bytes(4), float(4), bytes(16), float(8), filled(text), bytes(12), float(2), zeros(10)],
    ...[bytes(7), fc.constant([0xc0, 0x12, 0x3f]), zeros(6), text === anyText ? bytes(8) : filled(text), zeros(8)],
  ]);

const VARIABLE = `struct S { u8 n; u64 v[n]; cstring s; pstring<u8> p; varint a; svarint b;
  [[binlens::when(n == 1)]] double d; bcd<1> year; struct { u8 more; } list[] [[binlens::until(more == 0)]]; };`;
const variable = (text) =>
  fc
    .nat(3)
    .chain((n) =>
      joined([
        ...[fc.constant([n]), bytes(8 * n), text, zeros(1), text.map((value) => [value.length, ...value])],
        fc.constantFrom([0], [0xac, 2], [...Array(9).fill(0xff), 1]),
        fc.constantFrom([0x7f], [0xc0, 0], [...Array(9).fill(0x80), 0x7f]),
        ...[n === 1 ? float(8) : zeros(0), bytes(1), fc.constantFrom([0], [5, 1, 0])],
      ]),
    );

describe('export and then import', () => {
  for (const [format, text] of [
    ['jsonl', anyText],
    ['csv', unicode],
  ]) {
    for (const [title, header, element] of [
      ['structs', FIXED, fixed],
      ['variable records', VARIABLE, variable],
    ]) {
      it(`restores ${title} through ${format}`, async function () {
        this.timeout(60_000);
        const type = typeOf(header);
        const restores = async (elements) => {
          const input = Buffer.concat(elements);
          const { output } = await exportInMemory(input, { what: { type, placement: START }, format }, 65536);
          assert.deepEqual(await imported(output, type, { format }), input);
        };
        const files = fc.array(element(text), { minLength: 1, maxLength: 8 });
        await fc.assert(fc.asyncProperty(files, restores), { seed: 5, numRuns: 60 });
      });
    }
  }
});
