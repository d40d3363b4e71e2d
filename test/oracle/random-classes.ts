import { ABIS, type AbiName } from '../../src/core/types/abi';
import { dice } from './dice';

const SCALARS = ['char', 'char', 'char', 'bool', 'short', 'int', 'int', 'long', 'long long', 'double', 'long double'];
const RARE_SCALARS = ['wchar_t', 'char16_t', 'char32_t', 'void *', 'Colour', 'Wide', 'ns::Real'];
const BIT_TYPES = { 'unsigned char': 8, short: 16, int: 16, 'unsigned long': 32, 'long long': 64, bool: 1, Colour: 8 };

/** `@` stands for the class. One of a group at most, since they declare the same function. */
const FUNCTIONS = [
  ['@();', '@() = default;', '@() = delete;', 'explicit @(int = 0);'],
  ['@(char, char);', 'template <class U> @(U, U, U);'],
  ['@(const @ &);', '@(@ const &) = default;', '@(const @ &) = delete;'],
  ['@(@ &&) noexcept;', '@(@ &&) = default;'],
  ['@ &operator=(const @ &);', '@ &operator=(const @ &) = default;', '@ &operator=(const @ &) = delete;'],
  ['@ &operator=(@ &&);', '@ &operator=(@ &&) = default;'],
  ['~@();', '~@() noexcept;', '~@() = default;'],
  ['@ &operator=(int);', 'bool operator==(const @ &) const;', 'int get() const { return 1; }', 'friend struct Other;'],
  ['static int count;', 'static constexpr int most = 3;', 'using Size = long;', 'struct Inner { int i; };'],
];

const PRELUDE = `enum class Colour : unsigned char { red, green };
enum class Wide { one };
namespace ns { using Real = float; }
`;

const TEMPLATES = `#include <array>
#include <complex>
#include <cstddef>
#include <utility>
template <class T> struct Tag {};
template <class T, int N = 2> struct Row { T cells[N]; char end; };
template <class T, class U = char> class Box { T held; public: U note; };
template <class B, unsigned W = 3> struct Over : B { unsigned flags : W; };
`;

/** The storage and the special functions that the standard gives these types, for targets with no library at hand. */
export const STANDARD_LIBRARY = `namespace std {
enum class byte : unsigned char {};
template <class T, __SIZE_TYPE__ N> struct array { T elements[N]; };
template <class T, class U> struct pair { T first; U second; pair(); pair &operator=(const pair &); };
template <class T> class complex { T real, imag; public: complex(T = T(), T = T()); };
}`;

/** A class that later ones may use. Its weight bounds the objects inside, so that sizes fit a 16-bit target. */
interface Known {
  readonly name: string;
  readonly weight: number;
  readonly union?: boolean;
}

/** A header of `count` classes, one a line, that mix the features of C++ that bear on layout. */
export function randomClasses(seed: number, count: number, abiName: AbiName): string {
  const msvc = ABIS[abiName].records === 'msvc';
  const { below, pick, chance, maybe, times } = dice(seed);
  const known: Known[] = [];
  let serial = 0;
  let weight = 0;
  const power = () => pick([1, 2, 4, 8, 16]);
  const scalar = () => pick(chance(88) ? SCALARS : RARE_SCALARS);

  // A small pool makes one empty class turn up twice in an object.
  function earlier(asBase = false): string {
    const found = pick(known.filter(({ union }) => !(asBase && union)).slice(-6)) as Known | undefined;
    weight += found?.weight ?? 1;
    return found?.name ?? 'Blank';
  }

  function instance(): string {
    const argument = () => (chance(50) ? scalar() : earlier());
    weight += 4;
    return pick([
      () => `Tag<${pick(['int', 'char'])}>`,
      () => `Row<${argument()}${maybe(50, ', 1 + 2')}>`,
      () => `Box<${argument()}${maybe(50, `, ${scalar()}`)}>`,
      () => `Over<${earlier(true)}${maybe(50, ', 9')}>`,
    ])();
  }

  function libraryType(): string {
    const argument = () => (chance(60) ? scalar() : earlier());
    weight += 4;
    return pick([
      () => `std::array<${argument()}, ${1 + below(3)}>`,
      () => `std::pair<${argument()}, ${argument()}>`,
      () => `std::complex<${pick(['float', 'double', 'long double'])}>`,
      () => 'std::byte',
    ])();
  }

  function member(union: boolean, bits: number): string {
    const name = `m${serial++}`;
    weight++;
    if (chance(bits)) {
      const [type, most] = pick(Object.entries(BIT_TYPES));
      return chance(15) ? `${type} : 0;` : `${type} ${maybe(85, name)} : ${1 + below(most)};`;
    }
    if (chance(30)) {
      const attribute = maybe(30, `[[${chance(msvc ? 85 : 10) ? 'msvc::' : ''}no_unique_address]] `);
      const type = chance(30) ? pick([instance, libraryType])() : earlier();
      return `${attribute}${type} ${name}${maybe(15, pick(['[1]', '[2]', '[1][2]']))};`;
    }
    if (chance(4)) return `${pick(['union', 'struct'])} { ${scalar()} ${name}; char ${name}b; };`;
    if (!union && chance(2)) return `int &${name};`;
    if (chance(3)) return `alignas(${pick([16, 32])}) ${scalar()} ${name};`;
    if (chance(3)) return `${scalar()} ${name} __attribute__((packed));`;
    const initialiser = maybe(union ? 0 : 8, pick([' = {}', '{}']));
    return `${maybe(3, 'mutable ')}${scalar()} ${name}${maybe(12, '[3]')}${initialiser};`;
  }

  function definition(name: string): string {
    weight = 1;
    const keyword = chance(6) ? 'union' : chance(85) ? 'struct' : 'class';
    const union = keyword === 'union';
    const base = () => (chance(10) ? instance() : earlier(true));
    const bases = times(union ? 0 : pick([0, 0, 0, 1, 1, 1, 2, 2, 3]), base)
      .filter((type, i, all) => all.findIndex((other) => other.split('<')[0] === type.split('<')[0]) === i)
      .map((type) => `${maybe(40, pick(['public ', 'protected ', 'private ']))}${type}`);
    const bits = pick([0, 0, 0, 50]);
    const access = () => maybe(8, pick(['public: ', 'protected: ', 'private: ']));
    const body = [
      ...FUNCTIONS.map((group) => maybe(4, pick(group))),
      maybe(union ? 0 : 12, pick(['virtual void f@();', 'virtual int g@() const { return 0; }'])),
      ...times(pick([0, 0, 0, 1, 1, 2, 2, 3, 4]), () => access() + member(union, bits)),
    ];
    const attributes = [
      maybe(6, '__attribute__((packed))'),
      maybe(6, msvc && chance(50) ? `__declspec(align(${power()}))` : `__attribute__((aligned(${power()})))`),
      maybe(msvc && !union ? 15 : 0, '__declspec(empty_bases)'),
    ];
    if (weight < 16) known.push({ name, weight, union });
    if (known.length > 12) known.shift();
    const head = [keyword, ...attributes.filter(Boolean), name, bases.length ? `: ${bases.join(', ')} {` : '{'];
    const text = [...head, ...body.filter(Boolean), '};'].join(' ').replaceAll('@', name);
    return chance(12) ? `_Pragma("pack(push, ${power()})") ${text} _Pragma("pack(pop)")` : text;
  }

  const lines = Array.from({ length: count }, (_, i) => definition(`C${i}`));
  return `${PRELUDE}struct Blank {};\n${TEMPLATES}${lines.join('\n')}\n`;
}
