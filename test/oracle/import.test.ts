import assert from 'node:assert/strict';
import { imported } from '../unit/imported';
import { python } from './python';

/** Each case that the script prints is a text, its type, its options and the bytes in hex. */
async function check(script) {
  const cases = JSON.parse(
    python(`import io, csv, struct, random\nrandom.seed(5)\ncases = []\n${script}\nprint(json.dumps(cases))`),
  );
  assert.ok(cases.length > 0);
  for (const [text, type, options, hex] of cases) {
    assert.equal((await imported(text, type, options)).toString('hex'), hex, `${type} ${JSON.stringify(options)}`);
  }
}

describe('import, against Python', function () {
  this.timeout(60_000);

  it('writes integers of every size, length and byte order as int.to_bytes does', () =>
    check(`
for bits in 8, 16, 24, 32, 64, 128:
  for kind in 'ui':
    for order in 'little', 'big':
      least = -(1 << bits - 1) if kind == 'i' else 0
      values = [least, least + (1 << bits) - 1] + [(least + random.getrandbits(bits)) >> random.randrange(bits) for _ in range(500)]
      text = ''.join(str(v) + random.choice([' ', '\\n', ', ', '\\r\\n']) for v in values)
      cases.append([text, kind + str(bits), {'order': order}, b''.join(v.to_bytes(bits // 8, order, signed=kind == 'i') for v in values).hex()])`));

  it('rounds decimals once, also just beside a tie', () =>
    check(`
from decimal import Decimal, getcontext
getcontext().prec = 2000
for name, f, u, top in ('f16', '<f2', '<u2', 0x7bfe), ('f32', '<f4', '<u4', 0x7f7ffffe), ('f64', '<f8', '<u8', 0x7feffffffffffffe):
  words, bits = [], []
  for low in [0, 1, top] + [random.randrange(top) for _ in range(300)]:
    a, b = (Decimal(float(x)) for x in np.array([low, low + 1], u).view(f))
    tie, nudge = (a + b) / 2, (b - a) / 10**30
    words += [f'{x:e}' for x in (tie - nudge, tie, tie + nudge)]
    bits += [low, low + low % 2, low + 1]
  cases.append(['\\n'.join(words), name, {}, np.array(bits, u).tobytes().hex()])`));

  it('reads what numpy.savetxt writes as numpy.loadtxt does', () =>
    check(`
values = np.random.default_rng(5).standard_normal((300, 3)) * 10.0 ** np.arange(-30, 30, 0.2)[:, None]
values[0] = np.inf, -np.inf, -0.0
for fmt in '%.18e', '%.6f', '%g', '%.15g':
  for delimiter in ' ', ',', '\\t':
    text = io.StringIO()
    np.savetxt(text, values, fmt, delimiter, header=delimiter.join('xyz'))
    read = np.loadtxt(io.StringIO(text.getvalue()), delimiter=delimiter)
    cases.append([text.getvalue(), 'f64', {'order': 'big'}, read.astype('>f8').tobytes().hex()])
    cases.append([text.getvalue(), 'f32', {}, read.astype('<f4').tobytes().hex()])
    cases.append([text.getvalue(), 'struct S { double x, y, z; };', {'format': 'csv'}, read.astype('<f8').tobytes().hex()])`));

  it("reads what Python's csv and json write as struct.pack lays it out", () =>
    check(`
header = 'struct S { char name[12]; int64_t id; bool on; double x; };'
rows = [dict(name=''.join(random.choices('a,;" \\r\\n\\té', k=random.randrange(6))), id=random.getrandbits(64) - 2**63,
             on=random.random() < 0.5, x=random.uniform(-1e6, 1e6)) for _ in range(300)]
packed = b''.join(struct.pack('<12s4xq?7xd', r['name'].encode(), r['id'], r['on'], r['x']) for r in rows).hex()
cases.append([''.join(json.dumps(r) + '\\n' for r in rows), header, {}, packed])
cases.append([json.dumps(rows, indent=2), header, {}, packed])
for delimiter in ',;\\t':
  for quoting in csv.QUOTE_MINIMAL, csv.QUOTE_ALL:
    text = io.StringIO(newline='')
    writer = csv.DictWriter(text, ['x', 'name', 'on', 'id'], delimiter=delimiter, quoting=quoting)
    writer.writeheader()
    writer.writerows(rows)
    cases.append([text.getvalue(), header, {}, packed])`));
});
