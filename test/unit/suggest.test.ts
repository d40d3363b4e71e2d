import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { deflateSync } from 'node:zlib';
import { MemorySnapshot, Snapshot } from '../../src/core/bytes/snapshot';
import { suggestTypes } from '../../src/core/suggest/suggest';
import { runJob } from '../../src/node/jobs';
import { seeded, tryDump } from '../bench/dumps';

const context = { checkCancelled() {}, progress() {}, willCreate() {}, willCommit() {} };
const bytesOf = (array) => Buffer.from(array.buffer);
const wave = (Kind, length = 1000) => bytesOf(Kind.from({ length }, (_, i) => 1000 * Math.sin(i / 30)));
const resolve = async (spelling, path?, abi = 'x86_64-linux') =>
  (await runJob('resolveType', { header: { abi, path }, spelling }, context)).type;

const suggest = (bytes, { start = 0, declared = [] } = {}) =>
  suggestTypes(new MemorySnapshot(bytes), { range: { start, end: bytes.length }, declared }, context);
const first = async (bytes, options?) => (await suggest(bytes, options)).suggestions[0];

describe('suggesting a type', () => {
  it('names doubles, with a reason and their first values', async () => {
    const { title, order, reason, preview } = await first(bytesOf(Float64Array.from({ length: 500 }, (_, i) => i / 4)));
    assert.deepEqual([title, order], ['f64', 'little']);
    assert.match(reason, /^500 elements · counting/);
    assert.match(preview, /^0, 0\.25, 0\.5, 0\.75, 1, /);
  });

  it('finds the byte order, from an odd offset', async () => {
    const bytes = Buffer.concat([Buffer.from('abc'), wave(Int16Array).swap16()]);
    const { title, order, start } = await first(bytes, { start: 3 });
    assert.deepEqual([title, order, start], ['i16', 'big', 3]);
  });

  it('finds leading rows and columns that match the size', async () => {
    const { title, start, reason } = await first(Buffer.concat([bytesOf(Uint32Array.of(25, 40)), wave(Float32Array)]));
    assert.deepEqual([title, start], ['f32', 8]);
    assert.match(reason, /Leading u32 25 × 40 matches the size/);
  });

  it('spells a packed record so that every ABI lays it out as it was written', async () => {
    const bytes = Buffer.alloc(12 * 400);
    for (let i = 0; i < 400; i++) bytes.writeDoubleLE(Math.cos(i / 20), bytes.writeInt32LE(i - 50, 12 * i));
    const { spelling } = await first(bytes);
    for (const abi of ['x86_64-linux', 'x86_64-windows', 'avr']) {
      const { size, fields } = await resolve(spelling, undefined, abi);
      assert.deepEqual([size, ...fields.map((f) => `${f.type.scalar}@${f.offset}`)], [12, 'i32@0', 'f64@4']);
    }
  });

  it('prefers the struct that wrote the file to another of the same size, and to a guess', async () => {
    const declared = [await resolve('struct Other { short s[28]; }'), await resolve('Particle', 'samples/particles.h')];
    const best = await first(readFileSync('samples/particles.bin'), { declared });
    assert.deepEqual([best.title, best.declared], ['Particle', 1]);
  });

  it('does not prefer a struct only because its size fits', async () => {
    const declared = [await resolve('struct Other { int a; short b, c; }')];
    assert.equal((await first(wave(Float64Array), { declared })).title, 'f64');
  });

  const random = seeded(1);
  const digits = Array.from({ length: 9000 }, () => random()).join(' ');
  for (const [name, bytes, verdict] of [
    ['random bytes', Uint8Array.from({ length: 40_000 }, () => 256 * random()), /random/],
    ['a few random bytes', Uint8Array.from({ length: 256 }, () => 256 * random()), /random/],
    ['compressed bytes', deflateSync(digits), /compressed/],
    ['zeros', Buffer.alloc(4096), /^Every byte is zero/],
    ['erased flash', Buffer.alloc(100_000, 0xff), /sampled is 0xFF/],
    ['text', Buffer.from('Größe, 温度\r\n1.5, 2.5\r\n'.repeat(3000)), /text/],
    ['three bytes', Buffer.of(1, 2, 3), /too few/],
    ['no bytes', Buffer.of(), /no bytes/],
  ]) {
    it(`says that nothing fits ${name}`, async () => {
      const answer = await suggest(bytes);
      assert.match(answer.verdict ?? answer.suggestions[0].reason, verdict);
      assert.deepEqual(answer.suggestions, []);
    });
  }

  it('reads 32 KiB of a terabyte', async () => {
    let read = 0;
    class Sawtooth extends Snapshot {
      size = 2 ** 40;
      async fill(target, start) {
        read += target.length;
        for (let i = 0; i < target.length; i++)
          target[i] = (start + i) % 2 ? ((start + i - 1) / 512) % 256 : ((start + i) / 2) % 256;
      }
    }
    const { suggestions } = await suggestTypes(new Sawtooth(), { range: { start: 0, end: 2 ** 40 } }, context);
    assert.deepEqual([suggestions[0].stride, read], [2, 32_768]);
  });

  it('is right about most of a sample of generated dumps', async () => {
    const wrong = [];
    for (let seed = 2_000_000; seed < 2_000_030; seed++) if (!(await tryDump(seed)).right) wrong.push(seed);
    assert.ok(wrong.length <= 5, `Wrong for the seeds ${wrong}`);
  }).timeout(60_000);
});
