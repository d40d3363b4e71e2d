import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { toolPath } from '../../scripts/setup/system-packages.mjs';
import { BUILT_IN_HEADERS } from '../../src/core/cpp/builtin/headers';
import { predefinedMacros } from '../../src/core/cpp/builtin/predefined';
import { ABI_NAMES, ABIS, abiOfMachine, type AbiName } from '../../src/core/types/abi';
import { preprocessText } from '../unit/preprocess-text';

function clang(target: string[], source: string, ...options: string[]) {
  const run = spawnSync(toolPath('clang'), [...target, '-w', '-fno-caret-diagnostics', ...options, '-'], {
    input: source,
    encoding: 'utf8',
  });
  assert.equal(run.status, 0, run.stderr);
  return run.stdout;
}

const targetOf = (abi: AbiName) => ['-target', ABIS[abi].triple];
const includes = (names: string[]) => names.map((name) => `#include <${name}>\n`).join('');
const definitions = (text: string) => new Map([...text.matchAll(/^#define (\w+) (.*)$/gm)].map(([, n, v]) => [n, v]));
const written = (tokens: { kind: string; text: string }[]) =>
  tokens.map(({ kind, text }) => (kind === 'pragma' ? `\n#pragma ${text}\n` : text)).join(' ');

const WIDTHS = '8 16 32 64 _least8 _least16 _least32 _least64 ptr max'.split(' ');
const TYPES = [...WIDTHS.flatMap((width) => [`int${width}_t`, `uint${width}_t`]), 'size_t', 'ptrdiff_t', 'wchar_t'];
const CONSTANTS = [
  ...WIDTHS.map((width) => width.toUpperCase()).flatMap((w) => [`INT${w}_MIN`, `INT${w}_MAX`, `UINT${w}_MAX`]),
  ...['8', '16', '32', '64', 'MAX'].flatMap((width) => [`INT${width}_C(1)`, `UINT${width}_C(1)`]),
  ...'CHAR SCHAR SHRT INT LONG LLONG PTRDIFF WCHAR'.split(' ').flatMap((type) => [`${type}_MIN`, `${type}_MAX`]),
  ...'UCHAR USHRT UINT ULONG ULLONG SIZE FLT DBL LDBL'.split(' ').map((type) => `${type}_MAX`),
  ...'CHAR_BIT FLT_RADIX DECIMAL_DIG FLT_EPSILON DBL_MIN LDBL_MANT_DIG DBL_MIN_EXP true false'.split(' '),
];
// The standard and the C libraries make these `int`; clang's own stdint.h makes them unsigned.
const PROMOTED = CONSTANTS.filter((name) => /^UINT(_LEAST)?(8|16)_/.test(name));
const AS_CLANG = CONSTANTS.map((name) => (PROMOTED.includes(name) ? `(0u + ${name})` : name)).map((name) =>
  name.replace('WCHAR_MIN', '(0LL + WCHAR_MIN)'),
);

/** Our declarations under other names, then assertions that they agree with the compiler's own headers. */
function comparison(abi: AbiName, headers: string[], same: string[], alike: string[], constants: string[]) {
  const { tokens, expand } = preprocessText(includes(headers), { abi });
  const ours = (text: string) => text.replace(/\b(\w+_t|tm|timespec|timeval|va_list|FILE|u_\w+)\b/g, 'our_$1');
  const check = (test: string, name: string) => `_Static_assert(${test}, "${name}");\n`;
  const compatible = (a: string, b: string) => `__builtin_types_compatible_p(${a}, ${b})`;
  return [
    `${ours(written(tokens))}\n${includes(headers)}`,
    ...same.map((type) => check(compatible(type, ours(type)), type)),
    ...alike.flatMap((type) =>
      ['sizeof', '_Alignof'].map((of) => check(`${of}(${type}) == ${of}(${ours(type)})`, type)),
    ),
    ...constants.map((name) => {
      const value = written(expand(name));
      return check(`${name} == ${value} && ${compatible(`__typeof__(${name})`, `__typeof__(${value})`)}`, name);
    }),
  ].join('');
}

describe('built-in headers against clang', () => {
  for (const abi of ABI_NAMES) {
    for (const [language, standard] of [
      ['c', 'gnu17'],
      ['c++', 'gnu++17'],
    ] as const) {
      it(`${abi} predefines clang's macros in ${language}`, () => {
        const theirs = definitions(clang(targetOf(abi), '', '-x', language, `-std=${standard}`, '-dM', '-E'));
        const differing = [...definitions(predefinedMacros(ABIS[abi], language))]
          .filter(([name, value]) => theirs.get(name) !== value && name !== '__DATE__' && name !== '__TIME__')
          .map(([name, value]) => `${name} is ${value}, not ${theirs.get(name)}`);
        assert.deepEqual(differing, []);
      });
    }

    it(`${abi} has clang's types and limits`, () => {
      const headers = ['stdint.h', 'stddef.h', 'limits.h', 'float.h', 'stdbool.h', 'stdarg.h'];
      const source = comparison(abi, headers, TYPES, ['max_align_t', 'va_list'], AS_CLANG);
      clang(targetOf(abi), source, '-xc', '-ffreestanding', '-nostdlibinc', '-fsyntax-only');
    });

    it(`${abi} has built-in headers that compile, with the sizes of Windows`, () => {
      const { tokens } = preprocessText(includes([...BUILT_IN_HEADERS.keys()].filter((name) => !/pack/.test(name))), {
        abi,
        language: 'c++',
      });
      const sizes = {
        DWORD: 4,
        LONG: 4,
        BOOL: 4,
        WCHAR: 2,
        GUID: 16,
        FILETIME: 8,
        BITMAPFILEHEADER: 14,
        BITMAPINFOHEADER: 40,
      };
      const checks = Object.entries(sizes).map(([type, size]) => `static_assert(sizeof(${type}) == ${size}, "");`);
      clang(targetOf(abi), written(tokens) + checks.join('\n'), '-xc++', '-fsyntax-only');
    });
  }

  it("agrees with this machine's C library", () => {
    const headers = ['stddef.h', 'stdint.h', 'time.h', 'sys/time.h', 'sys/types.h', 'wchar.h', 'limits.h'];
    const fast = [8, 16, 32, 64].flatMap((bits) => [`int_fast${bits}_t`, `uint_fast${bits}_t`]);
    const same = [...TYPES, ...fast, 'time_t', 'ssize_t', 'off_t', 'pid_t', 'uid_t', 'wint_t'];
    const alike = ['struct tm', 'struct timespec', 'struct timeval'];
    const abi = abiOfMachine(process.platform, process.arch);
    clang(
      [],
      comparison(abi, headers, same, alike, [...PROMOTED, 'PATH_MAX', 'INT_FAST16_MAX']),
      '-xc',
      '-fsyntax-only',
    );
  });
});
