import { each } from './freestanding';

const inStd = (header: string, names: string) => `#include <${header}>\nnamespace std {\n${names}\n}`;
const using = (names: string) => each(names, (name) => `using ::${name};`);
const usingIntegers = (name: string) =>
  `#ifdef INT${name.toUpperCase()}_MAX\n${using(`int${name}_t uint${name}_t`)}\n#endif`;
const WIDTHS = '8 16 32 64 _least8 _least16 _least32 _least64 _fast8 _fast16 _fast32 _fast64 ptr max';

/** Every library's headers bring these in, and programs rely on it. */
const BASICS = '#include <cstddef>\n#include <cstdint>';
const rows = (names: string, row: (name: string) => [string, string]) => Object.fromEntries(names.split(' ').map(row));

/** The real ones are never read: they are large, and hold the private members of one implementation. */
export const CPP_LIBRARY_HEADERS: Record<string, string> = {
  ...rows('assert ctype errno fenv float limits locale math setjmp signal stdalign stdbool', (name) => [
    `c${name}`,
    `#include <${name}.h>`,
  ]),
  ...rows('stdlib string uchar wchar wctype', (name) => [`c${name}`, `#include <${name}.h>\n${BASICS}`]),
  ...rows(
    'algorithm bit exception fstream iomanip ios iosfwd iostream istream iterator limits new numeric ostream ' +
      'sstream stdexcept streambuf type_traits any array atomic barrier bitset charconv chrono codecvt compare complex ' +
      'concepts condition_variable coroutine deque execution expected filesystem format forward_list functional future ' +
      'initializer_list latch list locale map memory memory_resource mutex numbers optional print queue random ranges ' +
      'ratio regex semaphore set shared_mutex source_location span stack stop_token string string_view system_error ' +
      'thread tuple typeindex typeinfo unordered_map unordered_set utility valarray variant vector version',
    (name) => [name, BASICS],
  ),
  cstdint: inStd('stdint.h', `${each(WIDTHS, usingIntegers)}\ntypedef __SIZE_TYPE__ size_t;`),
  cinttypes: '#include <cstdint>',
  cstddef: inStd('stddef.h', `${using('size_t ptrdiff_t max_align_t')}\nenum class byte : unsigned char {};`),
  cstdarg: inStd('stdarg.h', using('va_list')),
  cstdio: `${BASICS}\n${inStd('stdio.h', using('FILE'))}`,
  ctime: `${BASICS}\n${inStd('time.h', `#if defined _WIN32 || defined __LP64__\n${using('time_t tm timespec')}\n#endif`)}`,
};
