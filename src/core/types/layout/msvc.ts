import type { Abi } from '../abi';
import { alignUp, placeAtBit, type MemberPlan, type Place, type RecordLayout, type RecordPlan } from './record-plan';

const EMPTY_SIZE = { c: 4, 'c++': 1 };

/** Lays out a record as Microsoft's compiler does. */
export function layOutMsvc(plan: RecordPlan, abi: Abi): RecordLayout {
  const cap = capOf(plan, abi);
  let size = 0;
  let recordAlign = 1;
  let requiredAlign = plan.explicitAlign;
  /** The storage unit that the last member left open, if it was a bit-field. */
  let unit: { readonly size: number; freeBits: number } | undefined;

  function allocate(bytes: number, align: number): Place {
    const offset = plan.union ? 0 : alignUp(size, align);
    size = Math.max(size, offset + bytes);
    recordAlign = Math.max(recordAlign, align);
    return { offset, bit: 0, align };
  }

  function placeBitField(member: MemberPlan, width: number, align: number): Place {
    // Bit-fields share a unit only while their declared types have one size.
    if (width && !plan.union && unit?.size === member.size && width <= unit.freeBits) {
      const place = placeAtBit(size * 8 - unit.freeBits, align);
      unit.freeBits -= width;
      return place;
    }
    const ignored = !width && !unit;
    unit = width ? { size: member.size, freeBits: member.size * 8 - width } : undefined;
    if (ignored) return { offset: plan.union ? 0 : size, bit: 0, align: 1 };
    // A bit-field adds to a union's size but not to its alignment.
    return plan.union ? allocate(member.size, 1) : allocate(width ? member.size : 0, align);
  }

  const places = plan.members.map((member) => {
    const required = Math.max(member.explicitAlign, member.requiredAlign);
    const align = Math.max(member.packed ? 1 : Math.min(member.naturalAlign, cap), required);
    if (member.width !== undefined) return placeBitField(member, member.width, align);
    unit = undefined;
    requiredAlign = Math.max(requiredAlign, required);
    return allocate(member.size, align);
  });

  size = alignUp(size, plan.language === 'c' ? recordAlign : Math.min(recordAlign, cap));
  recordAlign = Math.max(recordAlign, requiredAlign);
  size = alignUp(size, Math.max(Math.min(recordAlign, cap), requiredAlign));
  const emptySize = EMPTY_SIZE[plan.language];
  if (size === 0)
    size = Math.max(requiredAlign, abi.types.pointer.size === 8 ? 1 : 0) >= emptySize ? recordAlign : emptySize;
  return { size, align: recordAlign, requiredAlign, places };
}

function capOf({ packed, pragmaPack, defaultPack = Infinity }: RecordPlan, abi: Abi): number {
  if (packed) return 1;
  // A `#pragma pack` wider than a pointer is ignored.
  return pragmaPack && pragmaPack <= abi.types.pointer.size ? pragmaPack : defaultPack;
}
