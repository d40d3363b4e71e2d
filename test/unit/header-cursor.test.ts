import assert from 'node:assert/strict';
import { resolve } from 'node:path';
import { hoverLines, markdownText } from '../../src/extension/headers/hover-text';
import { fittingTargets } from '../../src/node/fitting-targets';
import { atCursor } from '../../src/node/header-jobs';

function request(text: string, name = 'unsaved.h') {
  const path = resolve(name);
  return { header: { path, abi: 'x86_64-linux' as const }, overlay: new Map([[path, text]]) };
}

/** `|` is the cursor. */
function at(marked: string) {
  const text = marked.replace('|', '');
  const lines = marked.split('|')[0].split('\n');
  const cursor = { file: resolve('unsaved.h'), line: lines.length, column: lines.at(-1)!.length + 1 };
  return atCursor({ ...request(text), text, cursor });
}

describe('the struct under the cursor', () => {
  const CASES: [string, string | undefined][] = [
    ['struct A|b { int x; };', 'Ab'],
    ['|struct A { int x; };', 'A'],
    ['struct A {\n /* } */ |\n int x; };', 'A'],
    ['typedef struct { i|nt x; } T;', 'T'],
    ['struct A { int x; }; typedef struct A T; void f(T| *t);', 'T'],
    ['struct A { int x; }; struct B { struct |A a; };', 'A'],
    ['struct A { int x; }; struct B { struct A |a; };', 'B'],
    ['struct A { union { int |x; }; };', 'A'],
    ['namespace n { struct A { struct B { int |x; } b; }; }', 'n::A::B'],
    ['struct P { int x; }; namespace n { struct P { char c; }; struct Q { |P p; }; }', 'n::P'],
    ['struct P { int x; }; namespace n { struct P { char c; }; struct Q { ::|P p; }; }', 'P'],
    ['void f(void) { int |i; }\nstruct A { int x; };', undefined],
    ['struct A { int x; };\n\n// a |comment\nstruct B { int x; };', undefined],
  ];
  for (const [marked, spelling] of CASES) it(JSON.stringify(marked), () => assert.equal(at(marked).spelling, spelling));
});

describe('a hover', () => {
  const CASES: [string, string | undefined][] = [
    ['struct |A { int x; };', 'A: size 4 bytes, alignment 4, no padding'],
    ['struct A { char |c; int x; };', 'A::c: offset 0, size 1 byte, alignment 1, then 3 bytes of padding'],
    ['struct A { int x; union { int |y; }; };', 'A::y: offset 4, size 4 bytes, alignment 4'],
    ['struct A { int x; struct { int y, |z; } in; };', 'A::in::z: offset 4, size 4 bytes, alignment 4'],
    ['struct A { char a : 3, |b : 2; };', 'A::b: offset 0, bit 3, size 2 bits, alignment 1, then 3 bits of padding'],
    ['struct A { int x; }; int f(struct B *b) { return b->|A; }', undefined],
    ['struct A { int x; }; // |A', undefined],
    ['struct A { int x; }; void f(void) { struct A { char c; }; struct |A a; }', undefined],
    ['struct T { int x; }; template <class T> struct V { |T t; };', undefined],
    ['template <class T> struct V { char c; T |t; }; using D = V<double>; struct S { V<int> v; };', undefined],
    ['template <class T> struct V { T x, y; }; |V<double> v;', 'V<double>: size 16 bytes, alignment 8, no padding'],
    ['typedef struct |tag { int x; } A;', 'tag: size 4 bytes, alignment 4, no padding'],
    ['struct A { int |x; }; struct B : A { int y; };', 'A::x: offset 0, size 4 bytes, alignment 4'],
  ];
  for (const [marked, line] of CASES) {
    it(marked, () => {
      const { word } = at(marked);
      assert.equal(word && hoverLines(word)[0], line);
    });
  }

  it('keeps header text from being Markdown', () => {
    assert.equal(markdownText('[a](b) <i>\n\n_c_'), String.raw`\[a\]\(b\) \<i\> \_c\_`);
  });
});

describe('the targets that fit', () => {
  const fitting = (text: string, room: number) =>
    fittingTargets({ ...request(text), spelling: 'S', room }, { checkCancelled() {}, progress() {} }).map(
      ({ abi, pack, size }) => `${abi}${pack ? `/${pack}` : ''} ${size}`,
    );

  it('include another ABI', () => assert.ok(fitting('struct S { long a, b, c; };', 36).includes('x86_64-windows 12')));
  it('name one packing for each size', () =>
    assert.deepEqual(fitting('struct S { char c; long long n; };', 90), [
      'x86_64-linux/1 9',
      'x86_64-linux/2 10',
      'avr 9',
    ]));
  it('are none when no size divides', () => assert.deepEqual(fitting('struct S { char c[4]; };', 7), []));
});
