import assert from 'node:assert/strict';
import { preprocessText } from './preprocess-text';

const GONE = '#include "config.h"\n';
const inStruct = (test) => `struct S {\n${test}\nint extra;\n#endif\nint n; };\n`;
const doubted = (source, files?) =>
  preprocessText(source, { files }).diagnostics.flatMap(({ message }) => /^\w+(?= is taken as)/.exec(message) ?? []);

describe('a conditional after a missing include', () => {
  it('warns at the name, and says which include may define it', () =>
    assert.equal(
      preprocessText(GONE + inStruct('#ifdef WIDE')).problems[1],
      '/main.h:3:8: warning: WIDE is taken as not defined, but "config.h" was not found and may define it. Layouts that depend on it may be wrong.',
    ));

  const cases = {
    'a value': [GONE + inStruct('#if VERSION > 2'), ['VERSION']],
    defined: [GONE + inStruct('#if defined(A) || !defined B'), ['A', 'B']],
    'a default': [`${GONE}#ifndef N\n#define N 4\n#endif`, ['N']],
    'a choice of packing': [`${GONE}#if TIGHT\n#pragma pack(1)\n#endif`, ['TIGHT']],
    "a system's name inside a struct": [GONE + inStruct('#ifdef __BIG_ENDIAN_BITFIELD'), ['__BIG_ENDIAN_BITFIELD']],
    "no system's name outside one": [`${GONE}#ifdef _WIN32\n#endif`, []],
    'each name once': [GONE + inStruct('#if A') + inStruct('#if A'), ['A']],
    'no operand that is skipped': [GONE + inStruct('#if 0 && defined A'), []],
    'no macro that is defined or undefined here': [`${GONE}#define A 1\n#undef B\n${inStruct('#if A + B')}`, []],
    'nothing before the include': [inStruct('#if A') + GONE, []],
    'nothing in a built-in header': [`${GONE}#include <stdint.h>\n#include <windows.h>`, []],
  };
  for (const [name, [source, names]] of Object.entries(cases)) {
    it(`doubts ${name}`, () => assert.deepEqual(doubted(source), names));
  }

  it('doubts after an include that cannot be read', () =>
    assert.deepEqual(doubted(GONE + inStruct('#if A'), { '/config.h': null }), ['A']));

  it('doubts no include guard', () =>
    assert.deepEqual(doubted(`${GONE}#include "a.h"`, { '/a.h': '#ifndef A_H\n#define A_H\n#endif' }), []));

  it('reads on, and still warns inside a struct, after thousands of doubts', () => {
    const many = Array.from({ length: 2000 }, (_, n) => `#if M${n}\n#endif\n`).join('');
    assert.equal(doubted(GONE + many + inStruct('#if LAST')).at(-1), 'LAST');
  });
});
