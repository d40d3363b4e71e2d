const words = (list: string): ReadonlySet<string> => new Set(list.split(/\s+/));

export const CONST = words('const __const __const__ constexpr');
export const QUALIFIERS = words('const __const __const__ volatile __volatile __volatile__');

/** Qualifiers, storage classes and calling conventions, none of which moves a byte. */
export const INERT =
  words(`volatile __volatile __volatile__ restrict __restrict __restrict__ extern register inline __inline
  __inline__ __forceinline _Noreturn _Thread_local thread_local __thread __extension__ _Nonnull _Nullable _Null_unspecified
  __unaligned __w64 __cdecl _cdecl __stdcall _stdcall __fastcall __thiscall __vectorcall`);

export const INERT_IN_CPP = words('mutable explicit consteval constinit typename');

export const ARITHMETIC =
  words(`void char short int long float double signed __signed __signed__ unsigned _Bool _Complex
  __complex __complex__ __int8 __int16 __int32 __int64 __int128 _Float16 __fp16 __bf16 __float128`);

export const TAGS = words('struct union enum');
export const TYPEOF = words('typeof __typeof __typeof__ typeof_unqual __typeof_unqual__ decltype');
export const ASM = words('asm __asm __asm__');
export const STATIC_ASSERT = words('_Static_assert static_assert');
export const ACCESS = words('public protected private');
