import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { closeSync, copyFileSync, openSync, readFileSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { scalarType } from '../../src/core/types/scalars';
import { built } from '../unit/built';
import { run } from '../unit/series-cases';
import { python } from './python';

const DTYPES = {
  u8: 'u1',
  i8: 'i1',
  u16: 'u2',
  i16: 'i2',
  u32: 'u4',
  i32: 'i4',
  u64: 'u8',
  i64: 'i8',
  f16: 'f2',
  f32: 'f4',
  f64: 'f8',
};

const DESCRIBE = `
import os; os.chdir(sys.argv[1])
random = np.random.default_rng(4)
def describe(values):
    finite = values[np.isfinite(values)]
    wide = finite.astype(np.longdouble)
    return dict(count=values.size, nan=int(np.isnan(values).sum()), infinite=int(np.isinf(values).sum()),
        min=float(finite.min()), max=float(finite.max()), mean=float(wide.mean()), stddev=float(wide.std()))
`;

function assertAgrees(actual, expected) {
  for (const name of ['count', 'nan', 'infinite', 'min', 'max']) assert.equal(actual[name], expected[name], name);
  assert.ok(
    Math.abs(actual.mean - expected.mean) <= 1e-12 * (Math.abs(expected.mean) + expected.stddev),
    `mean ${actual.mean}`,
  );
  assert.ok(Math.abs(actual.stddev / expected.stddev - 1) < 1e-9, `stddev ${actual.stddev}, not ${expected.stddev}`);
}

describe('the number jobs, against numpy', () => {
  let cwd, expected;
  before(() => {
    cwd = scratchFolder('numbers');
    const script = `${DESCRIBE}
answers = {}
for name, code in json.load(sys.stdin).items():
    values = np.frombuffer(random.bytes(150001 * int(code[1])), code)
    if code == 'f8': values = 1e9 + random.normal(0, 1e-3, values.size)
    for order, mark in dict(little='<', big='>').items(): values.astype(mark + code).tofile(f'{name}-{order}')
    answers[name] = describe(values)
    if code == 'f8': answers['histogram'] = np.histogram(values, 50)[0].tolist()
print(json.dumps(answers))`;
    expected = JSON.parse(python(script, JSON.stringify(DTYPES), [cwd]));
  });
  const ask = (job, scalar, order, more = {}) =>
    run(job, readFileSync(join(cwd, `${scalar}-${order}`)), {
      series: { type: scalarType(scalar), placement: { start: 0, order }, select: '' },
      ...more,
    });

  for (const scalar of Object.keys(DTYPES)) {
    it(`give the statistics of ${scalar} in both byte orders`, async () => {
      for (const order of ['little', 'big']) {
        const answer = await ask('statistics', scalar, order);
        assertAgrees({ ...answer, min: answer.min.value, max: answer.max.value }, expected[scalar]);
      }
    });
  }

  it('give the same histogram', async () =>
    assert.deepEqual([...(await ask('histogram', 'f64', 'big', { bins: 50 })).counts], expected.histogram));
});

describe('binlens stats', () => {
  let script, cwd;
  const stats = (line) =>
    spawnSync(process.execPath, [script, 'stats', ...line.split(' '), '--abi', 'x86_64-linux'], {
      cwd,
      encoding: 'utf8',
    });
  const write = (name, data) => writeFileSync(join(cwd, name), data);

  before(() => {
    script = built('src/cli/main.ts');
    copyFileSync(built('src/node/worker.ts'), join(dirname(script), 'worker.js'));
    cwd = scratchFolder('stats');
    write('p.h', 'struct P { char tag; double pos[3]; be<short> n; };');
    write('ten', Uint8Array.of(1, 0, 0, 0, 3, 0, 0, 0, 9, 9));
  });

  it('reads the fields of padded structs as numpy does', () => {
    const source = `${DESCRIBE}
rows = np.zeros(30000, np.dtype([('tag', 'i1'), ('pos', '<f8', 3), ('n', '>i2')], align=True))
rows['pos'] = random.normal(5, 2, (30000, 3)); rows['pos'][17] = [np.nan, np.inf, -np.inf]
rows['n'] = random.integers(-999, 999, 30000); rows.tofile('rows')
print(json.dumps({'pos': describe(rows['pos']), 'pos[1:]': describe(rows['pos'][:, 1:]), 'n': describe(rows['n'])}))`;
    for (const [path, expected] of Object.entries(JSON.parse(python(source, '', [cwd])))) {
      assertAgrees(JSON.parse(stats(`rows --header p.h --type P --select ${path} --json`).stdout), expected);
    }
  });

  it('prints text, and reports the bytes left over', () => {
    const { status, stdout, stderr } = stats('ten --type u32');
    const lines = [
      'count     2',
      'NaN       0',
      'infinite  0',
      'min       1  (index 0, offset 0x0)',
      'max       3  (index 1, offset 0x4)',
      'mean      2',
      'stddev    1',
      '',
    ];
    assert.deepEqual([status, stdout.split('\n'), stderr], [0, lines, 'binlens: ten: 2 bytes left over.\n']);
  });

  it('keeps every digit of a 64-bit integer, and gives null where no value is finite', () => {
    write('ones', Buffer.alloc(8, 255));
    assert.match(stats('ones --type u64 --json').stdout, /"min": 18446744073709551615,/);
    assert.deepEqual(JSON.parse(stats('ones --type f32 --json').stdout), {
      count: 2,
      nan: 2,
      infinite: 0,
      min: null,
      max: null,
      mean: null,
      stddev: null,
    });
  });

  it('merges the threads that share a big file', () => {
    const count = 2 ** 26;
    const fd = openSync(join(cwd, 'big'), 'w');
    writeSync(fd, Float32Array.of(-3), 0, 4, 40);
    writeSync(fd, Float32Array.of(NaN, 4), 0, 8, count * 4 - 8);
    closeSync(fd);
    const mean = 1 / (count - 1);
    const expected = { count, nan: 1, infinite: 0, min: -3, max: 4, mean, stddev: Math.sqrt(25 * mean - mean ** 2) };
    assertAgrees(JSON.parse(stats('big --type f32 --json').stdout), expected);
  });

  it('prints what it read of a truncated layout, then fails with the place', () => {
    write('v.h', 'struct V { unsigned char n; unsigned char v[n]; };');
    write('cut', Uint8Array.of(2, 10, 20, 5, 1));
    const { status, stdout, stderr } = stats('cut --header v.h --type V --select v --json');
    assert.deepEqual([status, JSON.parse(stdout).mean], [2, 15]);
    assert.match(stderr, /^binlens: cut: .*\[1\]\.v/);
  });

  const faults = {
    'ten --type u32 --count 3': /3 × u32 takes 12 bytes, but the file has only 10 bytes/,
    'ten --type u32 --offset 99': /only 0 bytes from 0x63/,
    'ten --type u8 --select x': /u8 has no members/,
    'p.h --header p.h --type P': /P is not a number.*Select one field/,
    'gone --type u8': /Cannot read gone/,
  };
  for (const [line, message] of Object.entries(faults)) {
    it(`refuses ${line}`, () => {
      const { status, stdout, stderr } = stats(line);
      assert.deepEqual([status, stdout, stderr.split('\n').length], [2, '', 2]);
      assert.match(stderr, message);
    });
  }
});
