import type { ScalarId } from './scalars';
import type { ByteOrder } from './type';

/** The C integer types, without their sign. */
export type IntegerName = 'char' | 'short' | 'int' | 'long' | 'long long' | '__int128';
export type FloatName = 'float' | 'double' | 'long double' | '_Float16' | '__bf16' | '__float128';
type Extension = '__int128' | '_Float16' | '__bf16' | '__float128';
type Standard = Exclude<IntegerName | FloatName, Extension> | 'pointer' | 'va_list';

/** In bytes. */
export interface Storage {
  readonly size: number;
  /** As a member of a record, which is what `_Alignof` gives. */
  readonly align: number;
  /** What GNU's `__alignof__` gives, where that is more. */
  readonly preferredAlign?: number;
}

export interface Abi {
  /** The target's name for clang. */
  readonly triple: string;
  readonly order: ByteOrder;
  /** An extension that the target lacks is absent. */
  readonly types: Readonly<Record<Standard, Storage> & Partial<Record<Extension, Storage>>>;
  readonly charSigned: boolean;
  readonly wchar: { readonly type: IntegerName; readonly signed: boolean };
  /** The type whose unsigned form is `size_t`, and whose signed form is `ptrdiff_t` and `intptr_t`. */
  readonly sizeType: IntegerName;
  readonly int16Type: IntegerName;
  readonly int32Type: IntegerName;
  readonly int64Type: IntegerName;
  readonly double: ScalarId;
  readonly longDouble: ScalarId;
  /** `itanium` is GCC's and clang's way to lay out records everywhere but under MSVC. */
  readonly records: 'itanium' | 'msvc';
  /** Whether an unnamed bit-field raises its record's alignment, as in Arm's procedure call standards. */
  readonly unnamedBitFieldsAlign: boolean;
  /** The classes whose tail padding a derived class leaves alone, under the Itanium rules. */
  readonly paddingKeptBy: 'c++03 pod' | 'c++11 pod';
  /** Whether a C++03 POD may have a move assignment, and special functions that are defaulted or deleted. */
  readonly relaxedPod: boolean;
  /** Whether a record's packed attribute also moves a member whose class is not a POD. */
  readonly packsEveryClass: boolean;
  /** What `__attribute__((aligned))` means without a number. */
  readonly defaultAttributeAlign: number;
  readonly maxVectorAlign: number;
  /** An `_Atomic` type up to this size is rounded up to a power of two, and aligned to that. */
  readonly maxAtomicSize: number;
  /** For a type on which the target's compilers disagree, the warning that its members carry. */
  readonly disputed?: Readonly<Partial<Record<IntegerName, string>>>;
  /** The macros that name the processor and the system. Those that describe types follow from the rest of the row. */
  readonly macros: Readonly<Record<string, string>>;
}

const storage = (size: number, align = size, preferredAlign?: number): Storage => ({
  size,
  align,
  ...(preferredAlign && { preferredAlign }),
});
const defined = (names: string) => Object.fromEntries(names.split(' ').map((name) => [name, '1']));

const ILP32_TYPES = {
  char: storage(1),
  short: storage(2),
  int: storage(4),
  long: storage(4),
  'long long': storage(8),
  float: storage(4),
  double: storage(8),
  'long double': storage(8),
  pointer: storage(4),
  va_list: storage(4),
};
const HALVES = { _Float16: storage(2), __bf16: storage(2) };
const LLP64_TYPES = { ...ILP32_TYPES, ...HALVES, pointer: storage(8), va_list: storage(8), __int128: storage(16) };
const LP64_TYPES = { ...LLP64_TYPES, long: storage(8) };

const ILP32 = {
  order: 'little',
  types: ILP32_TYPES,
  charSigned: true,
  wchar: { type: 'int', signed: true },
  sizeType: 'int',
  int16Type: 'short',
  int32Type: 'int',
  int64Type: 'long long',
  double: 'f64',
  longDouble: 'f64',
  records: 'itanium',
  unnamedBitFieldsAlign: false,
  paddingKeptBy: 'c++03 pod',
  relaxedPod: true,
  packsEveryClass: false,
  defaultAttributeAlign: 16,
  maxVectorAlign: Infinity,
  maxAtomicSize: 8,
} as const;
const LP64 = { ...ILP32, types: LP64_TYPES, sizeType: 'long', int64Type: 'long', maxAtomicSize: 16 } as const;
const MSVC = { ...ILP32, wchar: { type: 'short', signed: false }, records: 'msvc', maxVectorAlign: 8192 } as const;
const ARM = { charSigned: false, wchar: { type: 'int', signed: false }, unnamedBitFieldsAlign: true } as const;

const LINUX = '__linux__ __linux __gnu_linux__ __unix__ __unix __ELF__';
const WINDOWS = { _WIN32: '1', _MSC_VER: '1933', _MSC_EXTENSIONS: '1', _INTEGRAL_MAX_BITS: '64' };
const AARCH64 = { ...defined('__aarch64__ __AARCH64EL__ __ARM_64BIT_STATE _LP64 __LP64__'), __ARM_ARCH: '8' };

const ROWS = {
  'x86_64-linux': {
    ...LP64,
    triple: 'x86_64-linux-gnu',
    types: { ...LP64_TYPES, 'long double': storage(16), __float128: storage(16), va_list: storage(24, 8) },
    longDouble: 'f80',
    macros: defined(`__x86_64__ __x86_64 __amd64__ __amd64 _LP64 __LP64__ ${LINUX}`),
  },
  'i386-linux': {
    ...ILP32,
    triple: 'i386-linux-gnu',
    types: {
      ...ILP32_TYPES,
      'long long': storage(8, 4, 8),
      double: storage(8, 4, 8),
      'long double': storage(12, 4),
      __float128: storage(16),
    },
    longDouble: 'f80',
    macros: defined(`__i386__ __i386 _ILP32 __ILP32__ ${LINUX}`),
  },
  'aarch64-linux': {
    ...LP64,
    ...ARM,
    triple: 'aarch64-linux-gnu',
    types: { ...LP64_TYPES, 'long double': storage(16), va_list: storage(32, 8) },
    longDouble: 'f128',
    maxVectorAlign: 16,
    macros: { ...AARCH64, ...defined(LINUX) },
  },
  'aarch64-macos': {
    ...LP64,
    triple: 'arm64-apple-macos',
    paddingKeptBy: 'c++11 pod',
    relaxedPod: false,
    packsEveryClass: true,
    int64Type: 'long long',
    maxVectorAlign: 16,
    macros: { ...AARCH64, ...defined('__arm64__ __arm64 __APPLE__ __MACH__') },
  },
  'x86_64-windows': {
    ...MSVC,
    triple: 'x86_64-pc-windows-msvc',
    types: LLP64_TYPES,
    sizeType: 'long long',
    maxAtomicSize: 16,
    macros: { ...WINDOWS, _WIN64: '1', _M_X64: '100', _M_AMD64: '100' },
  },
  'i386-windows': { ...MSVC, triple: 'i686-pc-windows-msvc', macros: { ...WINDOWS, _M_IX86: '600' } },
  'arm-eabi': {
    ...ILP32,
    ...ARM,
    triple: 'arm-none-eabi',
    types: { ...ILP32_TYPES, _Float16: storage(2) },
    defaultAttributeAlign: 8,
    maxVectorAlign: 8,
    macros: defined('__arm__ __arm __ARMEL__ __ARM_EABI__ __ARM_32BIT_STATE __ELF__ _ILP32 __ILP32__'),
  },
  riscv32: {
    ...ILP32,
    triple: 'riscv32-unknown-elf',
    types: { ...ILP32_TYPES, ...HALVES, 'long double': storage(16) },
    charSigned: false,
    longDouble: 'f128',
    maxAtomicSize: 16,
    macros: { ...defined('__riscv __ELF__ _ILP32 __ILP32__'), __riscv_xlen: '32' },
  },
  'powerpc-linux': {
    ...ILP32,
    triple: 'powerpc-linux-gnu',
    order: 'big',
    types: { ...ILP32_TYPES, 'long double': storage(16), va_list: storage(12, 4) },
    charSigned: false,
    longDouble: 'f64x2',
    maxAtomicSize: 4,
    macros: defined(`__powerpc__ __PPC__ __ppc__ __POWERPC__ _ARCH_PPC _BIG_ENDIAN _ILP32 __ILP32__ ${LINUX}`),
  },
  wasm32: {
    ...ILP32,
    triple: 'wasm32-unknown-unknown',
    paddingKeptBy: 'c++11 pod',
    types: { ...ILP32_TYPES, 'long double': storage(16), __int128: storage(16), __float128: storage(16) },
    sizeType: 'long',
    longDouble: 'f128',
    macros: defined('__wasm__ __wasm __wasm32__ __wasm32 _ILP32 __ILP32__'),
  },
  avr: {
    ...ILP32,
    triple: 'avr',
    disputed: {
      short: 'This short is aligned to 2 bytes, as by clang 19. For avr-gcc, which does not pad, use int16_t.',
    },
    types: {
      ...ILP32_TYPES,
      int: storage(2, 1),
      long: storage(4, 1),
      'long long': storage(8, 1, 8),
      float: storage(4, 1),
      double: storage(4, 1, 4),
      'long double': storage(4, 1),
      pointer: storage(2, 1),
      va_list: storage(2, 1),
    },
    int16Type: 'int',
    int32Type: 'long',
    double: 'f32',
    longDouble: 'f32',
    defaultAttributeAlign: 1,
    maxAtomicSize: 0,
    macros: defined('__AVR__ __AVR __ELF__'),
  },
} satisfies Record<string, Abi>;

export type AbiName = keyof typeof ROWS;

export const ABIS: Readonly<Record<AbiName, Abi>> = ROWS;

export const ABI_NAMES = Object.keys(ABIS) as readonly AbiName[];

export function isAbiName(name: string): name is AbiName {
  return Object.hasOwn(ABIS, name);
}

/** By Node's name for the processor: the ABI on each platform that has its own, and on every other. */
const MACHINES: Readonly<Partial<Record<string, { readonly other: AbiName } & Partial<Record<string, AbiName>>>>> = {
  x64: { win32: 'x86_64-windows', other: 'x86_64-linux' },
  ia32: { win32: 'i386-windows', other: 'i386-linux' },
  arm64: { win32: 'x86_64-windows', darwin: 'aarch64-macos', other: 'aarch64-linux' },
  arm: { other: 'arm-eabi' },
  ppc: { other: 'powerpc-linux' },
};

/** The ABI nearest to a machine's own, from Node's `process.platform` and `process.arch`. */
export function abiOfMachine(platform: string, arch: string): AbiName {
  const machine = MACHINES[arch];
  return machine?.[platform] ?? machine?.other ?? 'x86_64-linux';
}
