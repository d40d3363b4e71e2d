import type { Abi } from '../abi';
import { overlappingClassOf, traitsOf } from './class-traits';
import { EmptySubobjects } from './empty-subobjects';
import { alignUp, placeAtBit, type MemberPlan, type Place, type RecordLayout, type RecordPlan } from './record-plan';

const EMPTY_SIZE = { c: 4, 'c++': 1 };

/** Lays out a record as Microsoft's compiler does. */
export function layOutMsvc(plan: RecordPlan, abi: Abi): RecordLayout {
  const cap = capOf(plan, abi);
  const { bases = [] } = plan;
  const traits = traitsOf(plan, abi);
  const empties = new EmptySubobjects(traits.largestEmpty);
  let size = 0;
  /** Less than `size` while an overlapping empty member sticks out. */
  let dataSize = 0;
  let recordAlign = 1;
  let requiredAlign = 0;
  /** The storage unit that the last member left open, if it was a bit-field. */
  let unit: { readonly size: number; freeBits: number } | undefined;
  // Bases with a vtable pointer come first.
  const ordered = [...bases.filter((b) => b.traits.polymorphic), ...bases.filter((b) => !b.traits.polymorphic)];
  const zeroSized = { first: !!ordered.at(0)?.zeroSized?.first, last: false };

  function placeBase(base: RecordLayout): number {
    if (zeroSized.last && base.zeroSized?.first && !plan.emptyBases) size++;
    zeroSized.last = !!base.zeroSized?.last;
    const align = Math.min(base.align, cap);
    recordAlign = Math.max(recordAlign, align);
    requiredAlign = Math.max(requiredAlign, base.requiredAlign);
    const atStart = plan.emptyBases && base.traits.empty && base.baseSize === 0;
    const offset = atStart ? 0 : alignUp(size, Math.max(align, base.requiredAlign));
    dataSize = size = Math.max(size, offset + base.baseSize);
    return offset;
  }

  function allocate(offset: number, bytes: number, align: number): Place {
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
    if (plan.union) return allocate(0, member.size, 1);
    const place = allocate(alignUp(size, align), width ? member.size : 0, align);
    dataSize = size;
    return place;
  }

  function placeWhole(member: MemberPlan, align: number): Place {
    const { record, elements } = member;
    const inner = overlappingClassOf(member, abi)?.traits;
    const overlaps = inner?.empty && !inner.hasMembers;
    const afterData = alignUp(dataSize, align);
    let offset = plan.union || overlaps ? 0 : afterData;
    if (plan.union) empties.add(record, 0, elements);
    while (!plan.union && !empties.tryPlace(record, offset, elements, member.noUniqueAddress === 'msvc')) {
      offset = Math.max(offset + align, bases.length ? afterData : 0);
    }
    if (!overlaps) dataSize = Math.max(dataSize, offset + member.size);
    if (record) zeroSized.last = !!record.zeroSized?.last;
    return allocate(offset, member.size, align);
  }

  const offsets = new Map(ordered.map((base) => [base, placeBase(base)]));
  const places = plan.members.map((member) => {
    const required = Math.max(member.explicitAlign, member.requiredAlign);
    const align = Math.max(member.packed ? 1 : Math.min(member.naturalAlign, cap), required);
    if (member.width !== undefined) return placeBitField(member, member.width, align);
    unit = undefined;
    requiredAlign = Math.max(requiredAlign, required);
    return placeWhole(member, align);
  });

  // A new vtable pointer moves all else by a whole multiple of its alignment.
  const { pointer } = abi.types;
  const ownsVtable = traits.polymorphic && !ordered.at(0)?.traits.polymorphic;
  const shift = ownsVtable ? alignUp(pointer.size, Math.max(recordAlign, requiredAlign)) : 0;
  const vtablePointer = ownsVtable ? allocate(0, size + shift, Math.min(pointer.align, cap)) : undefined;
  const baseOffsets = bases.map((base) => (offsets.get(base) ?? 0) + shift);
  const allEmpties = new EmptySubobjects();
  for (const [i, base] of bases.entries()) allEmpties.add(base, baseOffsets[i]);
  for (const part of empties.placed) allEmpties.add(part.record, part.offset + shift, part.elements);

  const baseSize = alignUp(size, plan.language === 'c' ? recordAlign : Math.min(recordAlign, cap));
  requiredAlign = Math.max(requiredAlign, plan.explicitAlign);
  recordAlign = Math.max(recordAlign, requiredAlign);
  // On a 32-bit target this last rounding happens only for an alignment that was asked for.
  const floor = Math.max(requiredAlign, pointer.size === 8 ? 1 : 0);
  size = floor ? alignUp(baseSize, Math.max(Math.min(recordAlign, cap), requiredAlign)) : baseSize;
  if (size === 0) {
    if (!plan.emptyBases || !traits.empty) zeroSized.first = zeroSized.last = true;
    size = floor >= EMPTY_SIZE[plan.language] ? recordAlign : EMPTY_SIZE[plan.language];
  }
  return {
    size,
    align: recordAlign,
    requiredAlign,
    places: shift ? places.map((place) => ({ ...place, offset: place.offset + shift })) : places,
    baseOffsets,
    vtablePointer,
    baseSize,
    traits,
    emptyParts: allEmpties.placed,
    zeroSized,
  };
}

function capOf({ packed, pragmaPack, defaultPack = Infinity }: RecordPlan, abi: Abi): number {
  if (packed) return 1;
  // A `#pragma pack` wider than a pointer is ignored.
  return pragmaPack && pragmaPack <= abi.types.pointer.size ? pragmaPack : defaultPack;
}
