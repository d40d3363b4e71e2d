import assert from 'node:assert/strict';
import { readHeader, type ReaderOptions } from '../../src/core/cpp/read-header';
import { membersOf } from '../../src/core/types/members';
import type { RecordType } from '../../src/core/types/type';
import { diskFiles } from '../../src/node/header-files';

const read = (text: string, options?: Partial<ReaderOptions>) =>
  readHeader({ path: '/a.cpp', abi: 'x86_64-linux', ...options }, diskFiles({ '/a.cpp': text }));

const members = (text: string, options?: Partial<ReaderOptions>) =>
  membersOf(read(text, options).resolve('S') as RecordType);

const PROGRAM = `#include <iostream>
#include <map>
#include <string>
#include <vector>
using namespace std;
using std::cout;
template <class T> concept Small = requires(T t) { t + t; } && sizeof(T) < 8;
template <class T> constexpr T pi = T{3} / 1;
template <class T, typename = enable_if_t<(sizeof(T) > 1)>> auto twice(T x) -> decltype(x + x) { return x + x; }
template <class... Ts> void print(const Ts&... xs) { (cout << ... << xs); }
template <class T> requires Small<T> T half(T x) { return x >> 1; }
template <class T, size_t N> struct Vec { T v[N]; T& operator[](size_t i); static int made; };
template <class T, size_t N> T& Vec<T, N>::operator[](size_t i) { return v[i]; }
template <class T, size_t N> int Vec<T, N>::made = 0;
template <class T> Vec(T, T) -> Vec<T, 2>;
template struct Vec<int, 2>;
class S {
 public:
  explicit S(int id) noexcept : id{id}, pos{} {}
  S(const S&) = delete;
  ~S();
  explicit operator bool() const { return id; }
  auto operator<=>(const S&) const = default;
  [[nodiscard]] vector<pair<int, int>> pairs() const;
  friend ostream& operator<<(ostream& out, const S& s) { return out << s.id; }
  template <class F> friend class Visitor;
  inline static map<int, int> cache = map<int, int>{};
 private:
  int id = [] { return 1; }();
  Vec<float, 3> pos;
};
S::~S() {}
namespace std { template <> struct hash<S> { size_t operator()(const S&) const; }; }
static_assert(is_same_v<int, int>, "same");
static const auto less = [](int a, int b) { return a < b; };
vector<vector<int>> grid(3, vector<int>(3));
long double operator""_km(long double x) { return x; }
int main(int argc, char** argv) try { for (auto& row : grid) cout << row.size(); } catch (...) { return 1; }`;

describe('C++ classes', () => {
  it('reads a whole program without a false error', () => {
    const { diagnostics, resolve } = read(PROGRAM);
    assert.deepEqual(diagnostics, []);
    assert.equal(resolve('S').size, 16);
  });

  it('resolves an instance that the header never names', () => {
    const { resolve } = read('namespace ns { template <class T, int N> struct Vec { T v[N]; }; }');
    assert.deepEqual(
      [resolve('ns::Vec<float, 3>').name, resolve('ns::Vec<ns::Vec<u8,2>,3>').size],
      ['ns::Vec<float, 3>', 6],
    );
    assert.throws(() => resolve('ns::Vec'), /needs its arguments/);
    assert.throws(() => resolve('ns::Vec<float>'), /needs an argument for N/);
  });

  it('lists the instances that members and aliases use', () => {
    const { types } = read(
      'template <class T> struct V { T v; }; using F = V<float>; struct S { V<int> a; V<char>* p; };',
    );
    assert.deepEqual(
      types.map(({ name }) => name),
      ['V', 'F', 'S', 'V<int>', 'V<float>'],
    );
  });

  it('shows std::array as an array', () => {
    const [{ type }] = members('#include <array>\nstruct S { std::array<float, 3> a; };');
    assert.deepEqual(type.kind === 'array' && [type.name, type.count], ['std::array<float, 3>', 3]);
  });

  for (const member of [
    'char* m',
    'int& m',
    'std::string m',
    'std::list<int> m',
    'std::array<int*, 2> m',
    'virtual ~S()',
  ]) {
    it(`warns that ${member} is an address`, () =>
      assert.match(members(`struct S { ${member}; };`)[0].warning ?? '', /the file holds an address/));
  }

  it('says which build of the library gives the size', () =>
    assert.match(members('struct S { std::string s; };', { abi: 'x86_64-windows' })[0].warning ?? '', /release build/));

  const refusals: [string, RegExp, Partial<ReaderOptions>?][] = [
    ['struct S : Unknown { int a; };', /base Unknown: .*not defined/],
    ['struct PACKED S { char c; int n; };', /PACKED may be a macro/],
    ['struct B {}; class API S : public B { int n; };', /API may be a macro/],
    [
      'constexpr auto f(int) -> int { return 1; } constexpr int f(char c) { return 2; } struct S { char a[f(1)]; };',
      /overloaded/,
    ],
    ['struct S : std::string { int a; };', /base std::string: .*library/],
    ['struct S { std::mutex m; };', /member m: .*std::mutex.*library/],
    ['struct S { std::string s; };', /member s: .*library/, { abi: 'arm-eabi' }],
    ['#define _GLIBCXX_DEBUG\nstruct S { std::vector<int> v; };', /member v: .*library/],
    ['struct A; struct S { std::vector<int, A> v; };', /member v: .*up to 1 argument/],
    ['struct S { std::array<int, 0> a; };', /member a: .*library/],
    ['struct S { int S::*p; };', /member p: under MSVC/, { abi: 'x86_64-windows' }],
    ['template <class... T> struct V {}; struct S { V<int> v; };', /parameter packs/],
    [
      'template <class T> struct V {}; template <> struct V<int> { int a; }; typedef const int C; struct S { V<C> v; };',
      /not certain/,
    ],
    [
      'template <class T, class = void> struct V {}; template <class T> struct V<T, typename T::x> { int a; }; struct S { V<int> v; };',
      /not certain/,
    ],
    [
      'template <class T> struct V {}; template <class T> requires (sizeof(T) > 1) struct V<T> { T a; }; struct S { V<int> v; };',
      /constraints/,
    ],
    ['template <int N> struct R { R<N + 1> a, b; }; struct S { R<0> r; };', /limit of 32/],
    ['template <int N> struct R { R<2 * N> a; R<2 * N + 1> b; }; struct S { R<1> r; };', /limit of/],
    ['template <class A, class B> struct R { R<R, R> a; }; struct S { R<int, int> r; };', /limit of 1000 char/],
    ['constexpr int f(int n) { return f(n) + f(n); } struct S { char a[f(1)]; };', /limit of 32/],
    [`template <class T> struct V { T v; }; struct S { ${'V<'.repeat(2000)}int${'>'.repeat(2000)} v; };`, /limit of/],
  ];
  for (const [text, reason, options] of refusals) {
    it(`refuses ${text.slice(0, 120)}`, () => assert.throws(() => read(text, options).resolve('S'), reason));
  }
});
