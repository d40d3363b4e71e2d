import type { CType, Target } from './semantics/c-type';
import { BOOL, character, CHARACTER_NAMES, integer } from './semantics/integers';

/** The types that need no declaration, by name. */
export function predeclaredTypes({ abi, pack = Infinity }: Target): Map<string, CType> {
  const { size, align: natural } = abi.types.va_list;
  // One that is wider than a pointer is a struct, which the default packing reaches.
  const align = size > abi.types.pointer.size ? Math.min(natural, pack) : natural;
  return new Map<string, CType>([
    ['bool', BOOL],
    ...CHARACTER_NAMES.map((name) => [name, character(name, abi)] as const),
    ['__int128_t', integer('__int128', true)],
    ['__uint128_t', integer('__int128', false)],
    ['_Float32', { kind: 'float', name: 'float' }],
    ['__builtin_va_list', { kind: 'ready', type: { kind: 'opaque', name: 'va_list', size, align } }],
  ]);
}
