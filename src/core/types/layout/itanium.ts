import type { Abi } from '../abi';
import { alignUp, placeAtBit, type MemberPlan, type RecordLayout, type RecordPlan } from './record-plan';

/** In bits. */
interface Slot {
  readonly start: number;
  readonly align: number;
}

/** Lays out a record as GCC and clang do outside Windows. */
export function layOutItanium(plan: RecordPlan, abi: Abi): RecordLayout {
  const cap = (plan.pragmaPack ?? plan.defaultPack ?? Infinity) * 8;
  let end = 0;
  let recordAlign = Math.max(1, plan.explicitAlign);
  const places = plan.members.map((member) => {
    const place = member.width === undefined ? placeWhole : placeBitField;
    const slot = place(member, plan.union ? 0 : end, plan.packed || member.packed, cap);
    const align = Math.ceil(slot.align / 8);
    end = Math.max(end, slot.start + (member.width ?? member.size * 8));
    if (member.width === undefined || member.named || abi.unnamedBitFieldsAlign) {
      recordAlign = Math.max(recordAlign, align);
    }
    return placeAtBit(slot.start, align);
  });
  // Two C++ objects never share an address, so an empty class takes a byte.
  if (plan.language === 'c++' && plan.members.every(({ width }) => width === 0)) end = Math.max(end, 8);
  return { size: alignUp(end, recordAlign * 8) / 8, align: recordAlign, requiredAlign: 0, places };
}

function placeWhole(member: MemberPlan, free: number, packed: boolean, cap: number): Slot {
  const align = Math.min(Math.max(packed ? 1 : member.align, member.explicitAlign) * 8, cap);
  return { start: alignUp(free, align), align };
}

function placeBitField(member: MemberPlan, free: number, packed: boolean, cap: number): Slot {
  const explicit = member.explicitAlign * 8;
  const unpacked = Math.max(member.align * 8, explicit);
  // No kind of packing applies to a bit-field of width 0.
  if (!member.width) return { start: alignUp(free, unpacked), align: unpacked };
  const capped = cap !== Infinity;
  const align = packed && !capped ? Math.max(1, explicit) : Math.min(unpacked, cap);
  // Under `#pragma pack`, of any value, a bit-field may straddle two units of its type.
  if (!capped && (free % align) + member.width > member.size * 8) return { start: alignUp(free, align), align };
  return { start: explicit && explicit <= cap ? alignUp(free, explicit) : free, align };
}
