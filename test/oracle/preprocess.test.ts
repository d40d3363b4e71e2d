import fc from 'fast-check';
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { toolPath } from '../../scripts/setup/system-packages.mjs';
import { preprocessText } from '../unit/preprocess-text';

/** Splits clang's output without the lexer that is being tested. */
const TOKEN =
  /R"(\w*)\([^]*?\)\1"|(?:u8|[uUL])?(?:"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*')|\.?\d(?:[eEpP][-+]|'\w|[\w.])*|[\w$]+|\.\.\.|<<=|>>=|##|::|->|\+\+|--|<<|>>|&&|\|\||[-+*/%&|^<>=!]=|\S/g;

function clang(source: string) {
  const options = '-target x86_64-linux-gnu -x c++ -std=gnu++20 -E -P -w -ferror-limit=0 -'.split(' ');
  const run = spawnSync(toolPath('clang'), options, {
    input: source,
    encoding: 'utf8',
    maxBuffer: 2 ** 26,
    timeout: 20_000,
  });
  assert.ifError(run.error);
  const errorLines = [...run.stderr.matchAll(/^<stdin>:(\d+):\d+: error/gm)].map((match) => Number(match[1]));
  return { words: run.stdout.match(TOKEN) ?? [], errorLines };
}

const STRING = '#define S(...) #__VA_ARGS__\n#define X(...) S(__VA_ARGS__)\n';
const CASES = {
  'splices and comments':
    '#def\\\nine A 1 /* two\nlines */ + 2 // more \\\nstill\nA x/**/y "//" a\\  \nb\n/**/ # define B 3\nB',
  literals: `#define n 0\n#define L 0\n1'000'000 0x1p-3 1e+n 1.n .5 L"n" u8'n' '\\'' "\\"n" L n R"x(n)"\n#define\\\n)x" n`,
  punctuators: 'a+++b a>>=b a>>>b a...b a..b a->b a::b a<<=b a&&&b',
  'self-reference': '#define a a b\n#define b a c\n#define f(x) x f(x)\na b f(f(1)) f(a)',
  'a name that waits for its parenthesis':
    '#define f(x) <x>\n#define g f\n#define E\ng(1) g\n(2) f E (3) f\n#undef E\n(4) f',
  'a call that ends outside its macro': '#define f(a) a*g\n#define g(a) f(a)\n#define h g(~\nf(2)(9) h 5)',
  'deferred calls':
    '#define E()\n#define D(m) m E()\n#define V(...) __VA_ARGS__\n#define R() r D(Q)()()\n#define Q() R\nR() V(R()) V(V(R()))',
  'a frozen name in an argument': '#define f(x) x\n#define g f(g\ng)',
  pasting:
    '#define C(a,b,c) a##b##c\n#define xy 7\n#define O x ## y\nC(x,,y) C(,,) C(1,e,+) C(<,<,=) C(L,,"s") C(a b,c d,e) O C(xy,z,)',
  'a pasted ##': `${STRING}#define HH # ## #\nX(a HH b)`,
  stringifying: `${STRING}#define E\nS( a  +\nb ) S("\\n" '"') S() S(a,b , c) X(a E+E b) X(E a) X((E)) X(a/**/b) X(S(""))`,
  'variable arguments': '#define F(a,...) a:__VA_ARGS__\n#define G(r...) [r]\nF(1) F(1,) F(1,(2,3),4) G() G(1,2)',
  'comma elision':
    '#define F(a,...) f(a,##__VA_ARGS__)\n#define G(...) g(0,##__VA_ARGS__)\nF(1) F(1,) F(1,2,3) G() G(1) F(1,F(2))',
  __VA_OPT__:
    '#define E\n#define F(a,...) a __VA_OPT__(,(a)) z\n#define P(a,...) a##__VA_OPT__(a##a b)##a\n' +
    '#define T(a,...) #__VA_OPT__(a##a  a)\nF(1) F(1,E) F(1,2) P(x) P(x,1) P(,1) T(x) T(x,1) T(,1)',
  'directives among arguments': '#define F(a,b) b a\nF(1,\n#if 0\n2\n#else\n3\n#endif\n)',
  'push_macro and pop_macro':
    '#define A 1\n#pragma push_macro("A")\n#pragma push_macro("B")\n#undef A\n#define A 2\n#define B 3\nA B\n' +
    '#pragma pop_macro("A")\n_Pragma("pop_macro(\\"B\\")")\nA B',
  counters:
    '#define T(x) x x\n#define N(x)\n__COUNTER__ T(__COUNTER__) N(__COUNTER__) __COUNTER__ __LINE__\n#line 70 "a\\\\b"\n__LINE__ __FILE__',
  branches:
    "#define A\n#if 0\nit's\n#if 1/0\n#else\nno\n#endif\n#bad\n#elifdef B\nb\n#elifndef A\nna\n#elifdef A\na\n#elif 1/0\n#else\nc\n#endif",
};

const CONDITIONS = [
  ...['-1 < 0u', '-1 < 0', '0x8000000000000000 > 0', '18446744073709551615 == -1', '(1 ? -1 : 0u) > 0', '-1 >> 1u < 0'],
  ...['-7 / 2 == -3', '-7 % 2 == -1', '010 == 8', "0b1'1 == 3", '1 || 1 / 0', '0 && 1 / 0', '0 ? 1 / 0 : 2', '(1, 0)'],
  ...["'a' == 97", "'\\377' < 0", "'ab' == 0x6162", "L'\\x100' == 256", "'\\n' == 10", 'true and not false', 'unknown'],
  ...[
    'defined D',
    'defined(U)',
    'HAS',
    'defined __has_include',
    '__has_include(<stddef.h>)',
    '__has_include("no/such.h")',
  ],
  ...['__has_attribute(__packed__)', '__has_attribute(nonsense)', '__has_builtin(__builtin_offsetof)'],
  ...['__has_feature(cxx_alignas)', '__has_cpp_attribute(no_unique_address)', '__has_cpp_attribute(gnu::aligned)'],
];

const branch = (condition: string) => `#if ${condition}\nyes\n#else\nno\n#endif`;

/** Runs all programs as one file. Where clang finds an error so must we; elsewhere the tokens must agree. */
function assertPrograms(programs: string[]) {
  const theirs = clang(programs.map((program) => `${program}\n@\n`).join(''));
  const outputs = theirs.words.join(' ').split('@');
  let line = 1;
  let compared = 0;
  for (const [index, program] of programs.entries()) {
    const end = line + program.split('\n').length;
    const ours = preprocessText(program, { language: 'c++' });
    const invalid = theirs.errorLines.some((at) => at >= line && at <= end);
    assert.equal(ours.problems.length > 0, invalid, `${program}\n${ours.problems.join('\n')}`);
    if (!invalid)
      assert.equal(ours.text, outputs[index].trim(), `${program}\nours:  ${ours.text}\nclang:${outputs[index]}`);
    if (!invalid) compared++;
    line = end + 1;
  }
  return compared;
}

const RUNS = Number(process.env.BINLENS_ORACLE_RUNS ?? 300);

/** Calls nested deeper than one in a macro's body make some programs expand to gigabytes. */
function macroText(leaves: string[], maxDepth = 1) {
  const { text } = fc.letrec<{ text: string; item: string }>((tie) => ({
    text: fc.array(tie('item'), { maxLength: 3 }).map((items) => items.join(' ')),
    item: fc.oneof(
      { maxDepth },
      fc.constantFrom('A', 'B', 'F', 'G', 'H', 'p', '1', '+', '"s"', ...leaves),
      fc.tuple(fc.constantFrom('F', 'H', 'A', ''), tie('text')).map(([name, a]) => `${name}(${a})`),
      fc.tuple(fc.constantFrom('G', 'H', 'B'), tie('text'), tie('text')).map(([name, a, b]) => `${name}(${a},${b})`),
    ),
  }));
  return text;
}

describe('the preprocessor against clang', () => {
  for (const [name, source] of Object.entries(CASES)) {
    it(name, () => {
      const { words, problems } = preprocessText(source, { language: 'c++' });
      assert.deepEqual(problems, []);
      assert.deepEqual({ words, errorLines: [] }, clang(source));
    });
  }

  it('conditions', () => {
    const programs = CONDITIONS.map((text) => `#define D\n#define HAS defined(D) && !defined U\n${branch(text)}`);
    assert.equal(assertPrograms(programs), CONDITIONS.length);
  });

  it('random conditions', () => {
    const { value } = fc.letrec<{ value: string }>((tie) => ({
      value: fc.oneof(
        { maxDepth: 4 },
        fc.constantFrom('0', '1', '7', '3u', '0x7fffffffffffffff', '0xffffffffffffffff', '4294967296', "'a'", 'x'),
        fc.tuple(fc.constantFrom('-', '~', '!'), tie('value')).map((parts) => parts.join(' ')),
        fc
          .tuple(tie('value'), fc.constantFrom(...'+ - * / % & | ^ < <= > >= == != && ||'.split(' ')), tie('value'))
          .map((parts) => parts.join(' ')),
        fc.tuple(tie('value'), fc.constantFrom('<<', '>>'), fc.nat(63)).map((parts) => `(${parts.join(' ')})`),
        fc.tuple(tie('value'), tie('value'), tie('value')).map(([a, b, c]) => `(${a} ? ${b} : ${c})`),
      ),
    }));
    const programs = fc
      .sample(value, { seed: 2, numRuns: RUNS / 2 })
      .map((text) => ['', ' < 0', ' & 4', ' >> 40'].map((test) => branch(`(${text})${test}`)).join('\n'));
    assert.ok(assertPrograms(programs) > programs.length / 2);
  });

  it('random macro programs', () => {
    const program = fc
      .tuple(
        macroText([]),
        macroText(['p ## q']),
        macroText(['x', 'x', '#x', 'x(x)']),
        macroText(['x', 'y', 'x ## y', '#y', 'x(y)']),
        // Each p hides a habit of clang's that GCC lacks: an elided comma still parts arguments; a stray space.
        macroText([
          'x',
          '__VA_ARGS__',
          '#__VA_ARGS__',
          '__VA_OPT__(x p)',
          '(x, p, ## __VA_ARGS__)',
          '#__VA_OPT__(x) p',
        ]),
        macroText([]),
        macroText([]),
      )
      .map(([a, b, f, g, h, ...uses]) =>
        [`A ${a}`, `B ${b}`, `F(x) ${f}`, `G(x, y) ${g}`, `H(x, ...) ${h}`]
          .map((definition) => `#define ${definition}\n`)
          .concat(uses.join(' '))
          .join(''),
      );
    assert.ok(assertPrograms(fc.sample(program, { seed: 3, numRuns: RUNS })) > RUNS / 3);
  });
});
