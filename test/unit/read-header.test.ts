import assert from 'node:assert/strict';
import fc from 'fast-check';
import { readHeader, type ReaderOptions } from '../../src/core/cpp/read-header';
import { InputError } from '../../src/core/errors';
import { ABI_NAMES, abiOfMachine } from '../../src/core/types/abi';
import { membersOf } from '../../src/core/types/members';
import type { RecordType, ScalarType } from '../../src/core/types/type';
import { diskFiles } from '../../src/node/header-files';
import { randomRecords } from '../oracle/random-records';

type Options = Partial<ReaderOptions>;

function read(text: string, { path = '/project/a.h', ...options }: Options = {}) {
  return readHeader({ path, abi: 'x86_64-linux', ...options }, diskFiles({ [path]: text }));
}

const recordOf = (text: string, options?: Options) => read(text, options).resolve('S') as RecordType;

/** The size of `S`, and the offsets of its members. */
function assertLayout(text: string, expected: Record<string, number>, options?: Options) {
  const record = recordOf(text, options);
  const offsets = Object.fromEntries(membersOf(record).map(({ name, offset }) => [name, offset]));
  assert.deepEqual({ size: record.size, ...offsets }, expected);
}

function assertRefused(text: string, reason: RegExp, options?: Options) {
  const header = read(text, options);
  const entry = header.types.find(({ name }) => name === 'S');
  assert.match(entry && 'refusal' in entry ? entry.refusal : 'not refused', reason);
  assert.throws(() => header.resolve('S'), InputError);
}

const usable = (text: string) =>
  read(text)
    .types.filter((entry) => 'type' in entry)
    .map(({ name }) => name);

describe('C layouts', () => {
  const record = '#include <stdint.h>\nstruct S { uint32_t id; float value; char name[10]; };';
  const mixed = 'struct S { char c; double d; long n; };';
  it('pads the tail', () => assertLayout(record, { size: 20, id: 0, value: 4, name: 8 }));
  it('obeys #pragma pack', () =>
    assertLayout(`#pragma pack(push, 1)\n${record}`, { size: 18, id: 0, value: 4, name: 8 }));
  it('pads before a double', () => assertLayout(mixed, { size: 24, c: 0, d: 8, n: 16 }));
  it('aligns a double to 4 on i386', () => assertLayout(mixed, { size: 16, c: 0, d: 4, n: 12 }, { abi: 'i386-linux' }));
  it('has a long of 4 bytes on Windows', () => {
    assertLayout(mixed, { size: 24, c: 0, d: 8, n: 16 }, { abi: 'x86_64-windows' });
    assert.equal(recordOf(mixed, { abi: 'x86_64-windows' }).fields[2].type.size, 4);
  });
  it('embeds a named struct only under MSVC', () => {
    const text = 'struct A { int a; }; struct S { struct A; int b; };';
    assertLayout(text, { size: 4, b: 0 });
    assertLayout(text, { size: 8, a: 0, b: 4 }, { abi: 'x86_64-windows' });
  });
  it('gives a leading __declspec to the struct', () =>
    assertLayout('__declspec(align(16)) struct S { char c; };', { size: 16, c: 0 }, { abi: 'x86_64-windows' }));
  it('knows uint32_t without its include', () =>
    assertLayout('struct S { uint8_t a; uint32_t b; };', { size: 8, a: 0, b: 4 }));
  it('lets C use the keywords of C++ as names', () =>
    assertLayout('struct S { int class, template, private; };', { size: 12, class: 0, template: 4, private: 8 }));
  it('skips functions, variables and initialisers', () => {
    const text = `static inline int f(int a) { struct Local { int x; } l; return a; }
      extern void (*signal(int, void (*)(int)))(int) __asm__("s"); int table[2][2] = { { 1, 2 }, { 3, 4 } }, n = 3;
      struct S { char a[sizeof table], b[sizeof(((struct P { short p[3]; } *)0)->p)]; };`;
    assertLayout(text, { size: 22, a: 0, b: 16 });
    assert.deepEqual(read(text).diagnostics, []);
  });
  it('warns that a pointer is an address', () => {
    const { fields } = recordOf('struct S { char *p; Unknown *q[2]; int n; };');
    assert.deepEqual(
      fields.map(({ type, warning }) => [type.name, /holds an address/.test(warning ?? '')]),
      [
        ['char*', true],
        ['Unknown*[2]', true],
        ['int', false],
      ],
    );
  });
  it('warns where compilers disagree', () =>
    assert.match(recordOf('struct S { char c; short s; };', { abi: 'avr' }).fields[1].warning ?? '', /avr-gcc/));
  it('names enumerators', () => {
    const { scalar, enumerators } = read("typedef enum { A = -1, B, C = 'a' << 1 } S;").resolve('S') as ScalarType;
    assert.deepEqual(
      [scalar, enumerators?.map(({ name, value }) => `${name}=${value}`)],
      ['i32', ['A=-1', 'B=0', 'C=194']],
    );
  });
  it('lists each name once, and no built-in or sizeless type', () => {
    const text =
      '#include <stddef.h>\ntypedef struct A { int a; } A; typedef struct H H; typedef void F(void); struct B { int b; }; typedef char B;';
    assert.deepEqual(usable(text), ['A', 'B', 'struct B']);
  });
  it('warns of a failed static assertion', () =>
    assert.match(read('_Static_assert(sizeof(long) == 4, "");').diagnostics[0].message, /fails on x86_64-linux/));
});

describe('the plain C of C++ programs', () => {
  const languageOf = (text: string, path?: string) => read(text, { path }).language;
  it('takes a .h for C until it shows otherwise', () => {
    assert.equal(languageOf('#ifdef __cplusplus\nextern "C" {\n#endif\nstruct A { bool b; };'), 'c');
    assert.equal(languageOf('struct A { int a; }; struct B { A a; };'), 'c++');
    assert.equal(languageOf('struct A { int a = 1; };'), 'c++');
    assert.equal(languageOf('struct A { int a; A() {} };'), 'c++');
    assert.equal(languageOf('struct A { int a; };', '/project/a.hpp'), 'c++');
  });
  it('reads namespaces, constants and member functions', () =>
    assertLayout(
      `#include <cstdint>
      namespace sim { constexpr int N{3}; enum class Kind : std::uint8_t { A, B }; using Id = std::uint32_t; }
      extern "C" { struct V { float x, y; }; }
      struct S {
        static constexpr auto M = sim::N + static_cast<int>(sim::Kind::B);
        S() : id{1}, on(true) {}
        bool operator<(const S& other) const { return id < other.id; }
        [[nodiscard]] int size() const noexcept;
        sim::Id id = 0; bool on{false}; sim::Kind kind; V v[M];
      };
      inline int S::size() const noexcept { return M; }`,
      { size: 40, id: 0, on: 4, kind: 5, v: 8 },
    ));
  it('keeps nested names apart', () =>
    assert.deepEqual(usable('struct A { struct I { int i; } i; }; struct B { struct I { char i; } i; };'), [
      'A',
      'A::I',
      'B',
      'B::I',
    ]));
});

describe('refusals', () => {
  const cases: [string, RegExp][] = [
    ['#include "gone.h"\nstruct S { Vec v; };', /^member v: the type Vec is not defined; it may be in gone\.h/],
    [
      'struct A { Vec v; }; struct B { struct A a; }; struct S { struct B b[2]; };',
      /^member b: B cannot .*Vec is not defined/,
    ],
    ['struct S { char a[N]; };', /^member a: .*N is not defined/],
    ['struct S { char a[1 / 0]; };', /divides by zero/],
    ['struct S { char a[-1]; };', /-1 is negative/],
    ['struct S { char a[1ull << 40][1ull << 40]; };', /larger than the limit/],
    ['struct S { struct S s; };', /^member s: struct S is declared but not defined/],
    ['struct S { int a[]; int b; };', /^member a: only the last/],
    ['struct S { char a : 9; };', /^member a: a width of 9 bits/],
    ['struct S { int a; union { int a; }; };', /member a is declared twice/],
    ['struct S { int a __attribute__((aligned(3))); };', /power of two/],
    ['struct S { int a; } __attribute__((scalar_storage_order("big-endian")));', /attribute scalar_storage_order/],
    ['struct S { char c; int a; } PACKED;', /PACKED looks like a macro/],
    ['typedef struct { char c; int a; } PACKED S;', /syntax error/],
    ['PACK_BEGIN\nstruct S { char c; int a; };', /syntax error/],
    ['struct S { COMMON_FIELDS; int a; };', /COMMON_FIELDS is not defined/],
    ['struct S {\n#include "fields.inc"\nint a; };', /fields\.inc is included inside it/],
    ['#pragma pack(PACKING)\nstruct S { int a; };', /#pragma pack at line 1/],
    ['#pragma ms_struct on\nstruct S { int a; };', /ms_struct/],
    ['struct S { int a; };\nstruct S { char a; };', /defined again/],
    ['enum S { A = UNKNOWN };', /UNKNOWN is not defined/],
    ['struct B { int b; }; struct S : virtual B { int a; };', /^base B: it is virtual/],
    ['template <class T> struct S { T t; };', /is a template/],
    ['struct S { std::any name; };', /^member name: .*std::any/],
    [`struct S { char a[${'('.repeat(50_000)}1${')'.repeat(50_000)}]; };`, /limit of 256/],
    [`struct S { char a[${'1+'.repeat(50_000)}1]; };`, /limit of 1024/],
    [`struct S { ${'struct { '.repeat(5000)} int a; ${'}; '.repeat(5000)} };`, /limit of 256/],
    [`struct S { int ${'*'.repeat(50_000)}a; };`, /limit of 256/],
  ];
  for (const [text, reason] of cases) it(text.slice(0, 90).replaceAll('\n', ' '), () => assertRefused(text, reason));
  it('a type that the target lacks', () =>
    assertRefused('struct S { __int128 a; };', /avr has no __int128/, { abi: 'avr' }));
});

describe('syntax errors', () => {
  const faults = [
    'struct X { int a int b; };',
    'struct X { int a; }',
    'struct X { int a;',
    'struct X { int a[3; };',
    'int f(int;',
    'int f(int)',
    '}',
    '@ $ ;',
    'MACRO(a, b) { return 1; }',
    'enum X { P Q };',
  ];
  for (const fault of faults) {
    it(`${fault} costs one declaration`, () => {
      const text = `struct A { int a; };\n${fault}\nstruct B { int b; };\ntypedef struct B C;`;
      assert.deepEqual(usable(text), ['A', 'B', 'C']);
      assert.equal(read(text).diagnostics.filter(({ severity }) => severity === 'error').length, 1);
    });
  }
  it('has a place', () =>
    assert.deepEqual(read('struct S {\n  int a\n  int b;\n};').diagnostics, [
      { file: '/project/a.h', line: 3, column: 3, severity: 'error', message: "Expected ';' before 'int'." },
    ]));
  it('never throws on a mutated header', () => {
    const words =
      `${randomRecords(1, 12, 'x86_64-linux')} namespace n { template <class T> class C : B { public: C(); }; using U = int; }`.split(
        / |\b/,
      );
    const edits = fc.array(fc.tuple(fc.nat(words.length - 1), fc.nat(words.length)), { minLength: 1, maxLength: 12 });
    const property = fc.property(edits, fc.constantFrom('c', 'c++'), (changes, language) => {
      const mutated = [...words];
      for (const [at, from] of changes) mutated[at] = words[from] ?? '';
      for (const entry of read(mutated.join(' '), { language }).types) {
        if ('type' in entry) assert.equal(Number.isSafeInteger(entry.type.size), true);
      }
    });
    fc.assert(property, { seed: 1, numRuns: Number(process.env.BINLENS_FUZZ_RUNS ?? 200) });
  });
});

describe('resolving a spelling', () => {
  const { resolve } = readHeader({ abi: 'i386-linux' }, diskFiles());
  const sizes = {
    'unsigned long': 4,
    uint32_t: 4,
    'std::uint16_t': 2,
    size_t: 4,
    'char[32]': 32,
    'float[3][4]': 48,
    u24: 3,
    'bf16[2]': 4,
    'long double': 12,
    'void (*)(int)': 4,
  };
  for (const [spelling, size] of Object.entries(sizes)) it(spelling, () => assert.equal(resolve(spelling).size, size));
  it('reads wchar_t as text', () => assert.equal((resolve('wchar_t') as ScalarType).meaning, 'char'));
  it("prefers the header's own short name", () => assert.equal(read('typedef long u8;').resolve('u8').size, 8));
  it("uses the header's macros and tags", () =>
    assert.equal(read('#define N 3\nstruct P { int a; };').resolve('struct P[N]').size, 12));
  it('suggests the nearest names', () =>
    assert.throws(
      () => read('struct Particle { int a; };').resolve('struct Partcle'),
      /no type named Partcle\. Did you mean Particle\?/,
    ));
  for (const spelling of ['', 'void', 'int[', 'int x', 'long char', 'int[2][]', '3']) {
    it(`rejects '${spelling}'`, () => assert.throws(() => resolve(spelling), InputError));
  }
});

describe('ABIs', () => {
  it('are 11', () => assert.equal(ABI_NAMES.length, 11));
  it("default to the machine's", () =>
    assert.deepEqual(
      [abiOfMachine('win32', 'x64'), abiOfMachine('darwin', 'arm64'), abiOfMachine('linux', 'arm64')],
      ['x86_64-windows', 'aarch64-macos', 'aarch64-linux'],
    ));
});
