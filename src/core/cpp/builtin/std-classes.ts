import type { Abi } from '../../types/abi';
import { each } from './freestanding';

/** A C++ library, as far as the sizes of its classes go. */
interface Library {
  readonly name: string;
  /** The macro that marks the targets on which it is the default. */
  readonly system: string;
  /** Macros that change its sizes. */
  readonly switches: readonly string[];
  /** The size of a string: pointers, and bytes beside them. */
  readonly string: readonly [number, number];
  /** In pointers. */
  readonly sizes: Readonly<Record<'bits' | 'list' | 'deque' | 'tree' | 'hash', number>>;
  /** The integer that counts minutes and hours. */
  readonly minutes: string;
}

const LIBRARIES: readonly Library[] = [
  {
    name: 'libstdc++',
    system: '__linux__',
    switches: ['_GLIBCXX_DEBUG', '_GLIBCXX_USE_CXX11_ABI'],
    string: [2, 16],
    sizes: { bits: 5, list: 3, deque: 10, tree: 6, hash: 7 },
    minutes: 'int64_t',
  },
  {
    name: 'libc++',
    system: '__APPLE__',
    switches: ['_LIBCPP_ABI_VERSION'],
    string: [3, 0],
    sizes: { bits: 3, list: 3, deque: 6, tree: 3, hash: 5 },
    minutes: 'long',
  },
  {
    name: "a release build with MSVC's library",
    system: '_WIN32',
    switches: ['_DEBUG', '_ITERATOR_DEBUG_LEVEL'],
    string: [2, 16],
    sizes: { bits: 4, list: 2, deque: 5, tree: 2, hash: 8 },
    minutes: 'int',
  },
];

/** What the standard settles, or every library agrees on. A constructor keeps a class from being plain data. */
const PORTABLE = `
enum class byte : unsigned char {};
typedef void* nullptr_t;
template <class T, size_t N> struct [[library::only(N > 0), library::transparent]] array { T elements[N]; };
template <class A, class B> struct pair { A first; B second; pair(); };
template <class T> struct complex { T real, imag; complex(); };
template <bool B, class T, class F> struct conditional { typedef T type; };
template <class T, class F> struct conditional<false, T, F> { typedef F type; };
template <bool B, class T, class F> using conditional_t = typename conditional<B, T, F>::type;
template <intmax_t N, intmax_t D = 1> struct ratio {};
typedef ratio<1, 1000000000> nano; typedef ratio<1, 1000000> micro; typedef ratio<1, 1000> milli;
namespace chrono {
  template <class Count, class Period = ratio<1> > struct [[library::transparent]] duration { Count count; duration(); };
  template <class Clock, class D = typename Clock::duration> struct [[library::transparent]] time_point { D since_epoch; time_point(); };
  ${each('nano micro milli', (unit) => `typedef duration<int64_t, ${unit}> ${unit}seconds;`)}
  typedef duration<int64_t> seconds;
}`;

const ATOMIC_INTEGERS =
  'bool char short int long size_t int8_t uint8_t int16_t uint16_t int32_t uint32_t int64_t uint64_t';

function valueClasses({ minutes }: Library): string {
  return `
template <class T> struct [[library::only(sizeof(T) <= 8 && !(sizeof(T) & (sizeof(T) - 1))), library::transparent]] atomic {
  alignas(sizeof(T)) T value; atomic(); };
${each(ATOMIC_INTEGERS, (name) => `typedef atomic<${name}> atomic_${name};`)}
typedef atomic<unsigned> atomic_uint;
template <class T> struct optional { T value; bool has_value; optional(); };
namespace chrono {
  typedef duration<${minutes}, ratio<60> > minutes; typedef duration<${minutes}, ratio<3600> > hours;
  ${each(
    'system steady high_resolution',
    (kind) => `struct ${kind}_clock {
      struct tick; typedef chrono::duration<int64_t, tick> duration; typedef chrono::time_point<${kind}_clock> time_point; };`,
  )}
}`;
}

/** Only with the default allocator, comparison and deleter, since another may take room. */
function containers({ name: library, string, sizes }: Library): string {
  const opaque = (name: string, pointers: number, bytes = 0, pattern = '') =>
    `struct [[library::opaque("${library}")]] ${name}${pattern} { void* p[${pointers}]; ${bytes ? `char b[${bytes}];` : ''} ${name}(); };`;
  const ofOne = (names: string, pointers: number) =>
    each(names, (name) => `template <class T> ${opaque(name, pointers)}`);
  const ofTwo = (names: string, pointers: number) =>
    each(names, (name) => `template <class K, class V> ${opaque(name, pointers)}`);
  return [
    each('string wstring u8string u16string u32string', (name) => opaque(name, ...string)),
    each('string_view wstring_view', (name) => opaque(name, 2)),
    ofOne('unique_ptr forward_list', 1),
    ofOne('shared_ptr weak_ptr span', 2),
    ofOne('vector', 3),
    `template <> ${opaque('vector', sizes.bits, 0, '<bool>')}`,
    ofOne('list', sizes.list),
    ofOne('deque queue stack', sizes.deque),
    ofOne('set multiset', sizes.tree),
    ofTwo('map multimap', sizes.tree),
    ofOne('unordered_set unordered_multiset', sizes.hash),
    ofTwo('unordered_map unordered_multimap', sizes.hash),
  ].join('\n');
}

/** The source of the classes in `std` whose layout is certain on a target. It counts on `<stdint.h>` and `<stddef.h>`. */
export function stdClasses(abi: Abi, isDefined: (macro: string) => boolean): string {
  const library = LIBRARIES.find(({ system }) => system in abi.macros);
  const known = library ? valueClasses(library) + (library.switches.some(isDefined) ? '' : containers(library)) : '';
  return `namespace std { ${PORTABLE} ${known} }`;
}
