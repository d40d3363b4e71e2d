import fc from 'fast-check';
import assert from 'node:assert/strict';
import { readScalar, scalarText, viewOf } from '../../src/core/types/codec';
import { SCALARS } from '../../src/core/types/scalars';
import { interpret, INTERPRETATIONS } from '../../src/core/values/readings';
import { python } from './python';

const randomBytes = (length, count) =>
  fc.sample(fc.noBias(fc.uint8Array({ minLength: length, maxLength: length })), { seed: 7, numRuns: count });
const hex = (bytes) => Buffer.from(bytes).toString('hex');

/** `12.5` and `1.25e+01` alike become `125e-1`. */
function canonical(text) {
  const [, sign, whole, fraction = '', exponent = '0'] = /^(-?)(\d+)(?:\.(\d*))?(?:e([+-]\d+))?$/.exec(text) ?? [];
  if (!whole) return text.toLowerCase().replace('infinity', 'inf');
  const digits = (whole + fraction).replace(/0+$/, '');
  const power = Number(exponent) + whole.length - digits.length;
  return digits ? `${sign}${BigInt(digits)}e${power}` : `${sign}0`;
}

function assertLikeNumpy(scalar, dtype, values) {
  const { size } = SCALARS[scalar];
  const expected = python(
    `for v in np.frombuffer(sys.stdin.buffer.read(), '${dtype}'): print(np.format_float_scientific(v, unique=True), float(v))`,
    Buffer.concat(values),
  );
  const lines = expected.trim().split('\n');
  assert.equal(lines.length, values.length);
  for (const [i, line] of lines.entries()) {
    const [text, double] = line.split(' ');
    const view = viewOf(values[i]);
    assert.equal(canonical(scalarText(view, 0, scalar, 'little')), canonical(text), hex(values[i]));
    assert.equal(readScalar(view, 0, scalar, 'little'), Number(double.replace('inf', 'Infinity')), hex(values[i]));
    const swapped = viewOf(values[i].slice(0, size).reverse());
    assert.equal(scalarText(swapped, 0, scalar, 'big'), scalarText(view, 0, scalar, 'little'));
  }
}

/** Checks with exact fractions that each text rounds to its own bits, and that no text with a digit less does. */
function assertShortest(scalar, exponentBits, fractionBits, values) {
  const finite = values.filter((bytes) => !/NaN|Inf|^-?0$/.test(scalarText(viewOf(bytes), 0, scalar, 'big')));
  assert.ok(finite.length > values.length / 2);
  const script = `
from fractions import Fraction as F
from decimal import Decimal, Context, ROUND_DOWN, ROUND_UP
E, M = ${exponentBits}, ${fractionBits}
def value(b):
    e, m = b >> M, b % (1 << M)
    return F(m + (1 << M if e else 0)) * F(2) ** (max(e, 1) - (1 << E - 1) + 1 - M)
for line in sys.stdin:
    bits, text = line.split()
    sign, b = divmod(int(bits, 16), 1 << E + M)
    low, high = (value(b - 1) + value(b)) / 2, (value(b) + value(b + 1)) / 2
    fits = lambda d: low < F(d) < high or (b % 2 == 0 and F(d) in (low, high))
    d = Decimal(text.lstrip('-'))
    n = len(''.join(map(str, d.as_tuple().digits)).strip('0'))
    shorter = n > 1 and any(fits(Context(n - 1, r).create_decimal(d)) for r in (ROUND_DOWN, ROUND_UP))
    if not fits(d) or shorter or sign != text.startswith('-'): print(line)`;
  const lines = finite.map((bytes) => `${hex(bytes)} ${scalarText(viewOf(bytes), 0, scalar, 'big')}\n`);
  assert.equal(python(script, lines.join('')), '');
}

const everyU16 = Array.from({ length: 65536 }, (_, i) => Uint8Array.of(i & 255, i >> 8));

describe('floats as text', () => {
  it('prints every f16 as numpy does', () => assertLikeNumpy('f16', '<f2', everyU16));

  it('prints random f32, powers of two and short fractions as numpy does', () => {
    const powers = Array.from({ length: 277 }, (_, i) => 2 ** (i - 149));
    const ties = Array.from({ length: 6000 }, (_, i) => (2 ** 23 + i * 1237) / 2 ** (i % 40));
    const decimals = Array.from({ length: 6000 }, (_, i) => (i + 1) * 10 ** ((i % 70) - 38));
    const chosen = [...powers, ...ties, ...decimals].map((value) => new Uint8Array(Float32Array.of(value).buffer));
    assertLikeNumpy('f32', '<f4', [...randomBytes(4, 30000), ...chosen]);
  });

  it('prints f64 as numpy does', () => assertLikeNumpy('f64', '<f8', randomBytes(8, 3000)));

  it("prints this machine's long double as numpy does", () => {
    const scalar = process.arch === 'x64' ? 'f80' : process.platform === 'darwin' ? 'f64' : 'f128';
    const values = randomBytes(scalar === 'f64' ? 8 : 16, 400);
    for (const [i, bytes] of values.entries()) {
      if (scalar !== 'f80') break;
      bytes[7] |= 0x80;
      if (i % 2) bytes[9] = 0x3c + (i % 8);
    }
    assertLikeNumpy(scalar, 'g', values);
  });

  it('prints bf16 and f128 in the shortest form that reads back', () => {
    assertShortest(
      'bf16',
      8,
      7,
      everyU16.filter((_, i) => i % 7 === 0 || i >> 8 === 0),
    );
    assertShortest('f128', 15, 112, randomBytes(16, 150));
  });
});

describe('the inspector', () => {
  for (const order of ['little', 'big']) {
    it(`reads integers, times, GUIDs and characters as Python does, ${order}-endian`, () => {
      const samples = randomBytes(16, 300);
      // Small high bytes keep the 64-bit times inside the calendar.
      for (const bytes of samples.slice(150)) bytes.set([0, 0, 0], order === 'little' ? 5 : 0);
      const script = `
import uuid, datetime as D
order = '${order}'
def time(year, ticks, decimals):
    s, f = divmod(ticks, 10 ** decimals)
    try: return (D.datetime(year, 1, 1) + D.timedelta(seconds=s)).isoformat() + ('.%0*d' % (decimals, f) if f else '') + 'Z'
    except OverflowError: return None
def char(b, codec):
    for n in range(1, 5):
        try: return 'U+%04X' % ord(b[:n].decode(codec))
        except UnicodeDecodeError: pass
for line in sys.stdin:
    b = bytes.fromhex(line)
    n = lambda size, signed: int.from_bytes(b[:size], order, signed=signed)
    r = {k + str(8 * s): str(n(s, k == 'i')) for s in (1, 2, 3, 4, 8) for k in 'ui'}
    r.update({'binary': format(b[0], '08b'), 'guid': str(uuid.UUID(bytes_le=b) if order == 'little' else uuid.UUID(bytes=b)),
      'unix32': time(1970, n(4, True), 0), 'unix64': time(1970, n(8, True), 0), 'unix-ms': time(1970, n(8, True), 3),
      'filetime': time(1601, n(8, False), 7), 'utf8': char(b, 'utf-8'), 'utf16': char(b, 'utf-16-%se' % order[0])})
    print(json.dumps(r))`;
      const lines = python(script, samples.map(hex).join('\n')).trim().split('\n');
      assert.equal(lines.length, samples.length);
      for (const [i, line] of lines.entries()) {
        for (const [id, expected] of Object.entries(JSON.parse(line))) {
          const { text } = interpret(
            INTERPRETATIONS.find((each) => each.id === id),
            samples[i],
            order,
          );
          assert.equal(text?.replace(/^'.*' U/su, 'U') ?? null, expected, `${id} of ${hex(samples[i])}`);
        }
      }
    });
  }
});
