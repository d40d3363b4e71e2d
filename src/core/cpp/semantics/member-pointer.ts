import { bare, spell, type CType, type Target } from './c-type';

const WARNING = 'This is a pointer to a member: the file holds an offset or an address, not the data.';

/** In the Itanium ABI one to data is an offset, and one to a function is an address and an adjustment. */
export function memberPointer(member: CType, { abi }: Target): CType {
  const name = `${spell(member)} ::*`;
  const { kind } = bare(member);
  if (abi.records === 'msvc') {
    const reason = 'under MSVC the size of a pointer to a member depends on the class and on compiler options';
    return { kind: 'refused', name, reason };
  }
  if (kind === 'refused') return member;
  const { size, align } = abi.types.pointer;
  const type = { kind: 'opaque', name, size: kind === 'function' ? 2 * size : size, align } as const;
  return { kind: 'ready', type, warning: WARNING };
}
