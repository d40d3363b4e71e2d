import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { ensureTools, toolPath } from '../../scripts/setup/system-packages.mjs';
import { COPY_FORMS } from '../../src/core/text/copy-forms';
import { formatted, noise } from '../unit/formatted';
import { python } from './python';

const ALL_BYTES = Buffer.from(Array.from({ length: 259 }, (_, i) => i));
const MIXED =
  'struct In { uint8_t k; double d; }; struct T { char s[5]; int64_t i; In in[2]; float m[2][3]; uint16_t u; };';
const MIXED_DTYPE = `np.dtype([('s','S5'), ('i','<i8'), ('in', [('k','u1'), ('d','<f8')], (2,)), ('m','<f4',(2,3)), ('u','<u2')], align=True)`;
const MATRIX = 'struct T { uint8_t h, w; int16_t cells[h][w]; varint id; };';
const MATRICES = '0102 0100feff 8101  0102 03000400 05';

let folder;
const save = (name, bytes) => (writeFileSync(join(folder, name), bytes), join(folder, name));

/** What a program writes that includes `source` and runs `body`, which must be the same as C and as C++. */
function compiled(source, body = 'PUT(data);') {
  save('data.h', source);
  const main = save(
    'main.c',
    `#include <stdio.h>\n#include "data.h"\n#define PUT(x) fwrite(&(x), sizeof(x), 1, stdout)\nint main(void) { ${body} }`,
  );
  const [c, cpp] = [
    ['-xc', '-std=c11'],
    ['-xc++', '-std=c++14'],
  ].map((language) => {
    execFileSync(toolPath('c++'), [...language, '-Wall', '-Werror', main, '-o', join(folder, 'main')]);
    return execFileSync(join(folder, 'main'));
  });
  assert.ok(c.equals(cpp));
  return c;
}

describe('exports, read by other programs', () => {
  before(() => {
    ensureTools(['c++', 'numpy']);
    folder = scratchFolder('formats');
  });

  async function loads(source, input, options, check) {
    const { output } = await formatted('npy', source, input, options);
    const script = `a = np.load(sys.argv[1], max_header_size=10**6); raw = open(sys.argv[2], 'rb').read()\nprint(${check})`;
    assert.equal(python(script, '', [save('a.npy', output), save('a.bin', input)]), 'True\n');
  }

  describe('NumPy loads', () => {
    it('structs with their offsets and padding', () =>
      loads(
        MIXED,
        noise(80 * 90_000),
        {},
        `a.dtype == ${MIXED_DTYPE} and a.shape == (90000,) and raw == open(sys.argv[1], 'rb').read()[-len(raw):]`,
      ));
    it('selected fields in another byte order', () =>
      loads(
        MIXED,
        noise(800),
        { select: ['u', 'in[:].k', 'i'], toEndian: 'big' },
        `a.dtype['i'].str == '>i8' and (b := np.frombuffer(raw, ${MIXED_DTYPE})) is not None and a['in[:].k'].tolist() == b['in']['k'].tolist() and a[['u', 'i']].tolist() == b[['u', 'i']].tolist()`,
      ));
    it('a plane with its shape', () =>
      loads(
        'i16',
        noise(24),
        { shape: [2, 6], order: 'big' },
        `a.tolist() == np.frombuffer(raw, '>i2').reshape(2, 6).tolist()`,
      ));
    it('another number type', () =>
      loads('i16', 'ffff0200', { toType: 'f32' }, `a.dtype == '<f4' and a.tolist() == [-1, 2]`));
    it('what it lacks, widened', async () => {
      await loads('i24', 'fffffe 000001', { order: 'big' }, `a.dtype == '>i4' and a.tolist() == [-2, 1]`);
      await loads('bf16', 'c03f', {}, `a.dtype == '<f4' and a.tolist() == [1.5]`);
      await loads(
        'struct T { int16_t c : 3; union { uint8_t x; int8_t y; }; };',
        '05 ff',
        { toEndian: 'big' },
        'a.tolist() == [(-3, 255, -1)]',
      );
    });
    it('a header of over 64 KiB', () =>
      loads(
        `struct T { uint8_t ${Array.from({ length: 4000 }, (_, i) => `field${i}`)}; };`,
        noise(4000),
        {},
        `a['field3999'][0] == raw[-1]`,
      ));
    for (const seekable of [true, false]) {
      it(`lengths that only the data tells, through a ${seekable ? 'file' : 'pipe'}`, () =>
        loads(
          MATRIX,
          MATRICES,
          { seekable },
          `a['cells'].tolist() == [[[1, -2]], [[3, 4]]] and a['id'].tolist() == [129, 5]`,
        ));
    }
  });

  it("Python's csv and json give back a string of every byte", async () => {
    const input = Buffer.concat([Buffer.of(255), ALL_BYTES.subarray(0, 255)]);
    const read = async (format, value) =>
      python(
        `import csv\nfile = open(sys.argv[1], newline='', encoding='utf-8')\nprint(${value}.encode('utf-8', 'surrogateescape').hex())`,
        '',
        [save('a.txt', (await formatted(format, 'struct T { pstring<uint8_t> s[1]; };', input)).output)],
      );
    assert.equal(await read('jsonl', `json.load(file)['s'][0]`), `${input.toString('hex', 1)}\n`);
    assert.equal(await read('csv', `json.loads(next(csv.DictReader(file))['s'])[0]`), `${input.toString('hex', 1)}\n`);
  });

  describe('a compiler makes the same bits of', () => {
    it('every kind of member', async () => {
      const source = `struct T { double d[4]; float f[4]; int64_t i; uint64_t u; __int128 big; int32_t n; uint8_t a : 3; int8_t b : 5; char NAN[6], s[5]; };`;
      const edges = `010000000000f07f 000000000000f8ff 0000000000000080 0100000000000000 0100a0ff 0000807f 000080ff 0000804b
        0000000000000080 ffffffffffffffff ${'00'.repeat(15)}80 00000080 ff 3f3f2f220100 5c27003f31`;
      const input = Buffer.concat([Buffer.from(edges.replace(/\s/g, ''), 'hex'), noise(96 * 400)]);
      assert.ok(compiled((await formatted('c', source, input)).output).equals(input));
    });
    it('a plane of narrow floats, widened', async () => {
      const input = noise(1200);
      const { text } = await formatted('c', 'bf16', input, { shape: [20, 30] });
      assert.match(text, /const float data\[\]\[30\]/);
      assert.deepEqual(
        compiled(text),
        Buffer.from(Uint32Array.from({ length: 600 }, (_, i) => input.readUInt16LE(2 * i) << 16).buffer),
      );
    });
    it('records of variable size', async () => {
      const { text } = await formatted(
        'c',
        'struct T { uint8_t n; int8_t v[n]; cstring s; };',
        '02 0102 4100 02 03ff 0a3100',
      );
      assert.equal(compiled(text, 'PUT(data[1].v); fputs(data[1].s, stdout);').toString('hex'), '03ff0a31');
    });
  });

  describe('Copy As', () => {
    const copy = (id) => COPY_FORMS.find((form) => form.id === id).text(ALL_BYTES, 0);
    it('C compiles', () => assert.deepEqual(compiled(copy('c')), ALL_BYTES));
    it('the others are read back by Python', () => {
      const rust = /^const DATA: \[u8; 259\] = (\[[^\]]*\]);\n$/.exec(copy('rust'))[1];
      const script = `import ast, base64
h, b, p, j, r = json.load(sys.stdin)
print(*{x.hex() for x in [bytes.fromhex(h), base64.b64decode(b, validate=True), ast.literal_eval(p), bytes(json.loads(j)), bytes(ast.literal_eval(r))]})`;
      assert.equal(
        python(script, JSON.stringify([...['hex', 'base64', 'python', 'json'].map(copy), rust])),
        `${ALL_BYTES.toString('hex')}\n`,
      );
    });
    it('a dump has the offsets, bytes and text that od prints', () => {
      const od = execFileSync('od', ['-Ax', '-tx1z', '-v'], {
        input: ALL_BYTES,
        encoding: 'utf8',
        env: { ...process.env, LC_ALL: 'C' },
      });
      assert.equal(copy('dump'), od.replace(/^(\w{6})(.{48}) {2}>(.*)<$/gm, '00$1:$2  $3').replace(/\w+\n$/, ''));
    });
  });
});
