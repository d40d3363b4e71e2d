import type { Abi } from './abi';
import { layOutRecord } from './layout/lay-out-record';
import type { MemberPlan } from './layout/record-plan';
import { membersOf, rangeOfMember } from './members';
import { firstBitOf } from './record-map';
import type { Field, RecordType } from './type';

export interface SmallerOrder {
  readonly names: readonly string[];
  readonly size: number;
}

/**
 * An order of the record's own members that takes fewer bytes. Undefined when none is found, and when the members alone
 * do not explain the present layout (an unnamed bit-field, say), since the new size would then be a guess.
 */
export function smallerOrder(record: RecordType, abi: Abi): SmallerOrder | undefined {
  const { fields } = record;
  if (record.tag === 'union' || fields.length < 2) return undefined;
  // Packing changes how bit-fields straddle in ways that a member's alignment does not tell.
  if (fields.some(({ bits }) => bits) && fields.some(({ align, type }) => align !== type.align)) return undefined;

  const lead = inheritedBytes(record);
  const layOut = (order: readonly Field[]) => {
    const members = [planOf(lead, 1), ...order.map(({ type, align, bits }) => planOf(type.size, align, bits?.width))];
    return layOutRecord({ union: false, language: 'c', members, packed: false, explicitAlign: record.align }, abi);
  };
  const present = layOut(fields);
  const bitAt = (i: number) => present.places[i + 1].offset * 8 + present.places[i + 1].bit;
  if (present.size !== record.size || fields.some((field, i) => firstBitOf(field) !== bitAt(i))) return undefined;

  // An array without a size must stay last.
  const last = fields.at(-1)!.type.size === 0 ? fields.slice(-1) : [];
  const movable = fields.slice(0, fields.length - last.length);
  const widest = movable.toSorted((a, b) => Number(!!a.bits) - Number(!!b.bits) || b.align - a.align);
  const [best] = [widest, widest.toReversed()]
    .map((order) => [...order, ...last])
    .map((order) => ({ names: order.map(nameOf), size: layOut(order).size }))
    .sort((a, b) => a.size - b.size);
  return best.size < record.size ? best : undefined;
}

/** Where the record's own members may begin: after its bases, whose tail padding the first of them may have taken. */
function inheritedBytes({ bases, vtablePointer, fields }: RecordType): number {
  const before = [...bases, ...(vtablePointer ? [vtablePointer] : [])];
  const holdsData = ({ type }: Field) => type.kind !== 'record' || membersOf(type).length > 0;
  return Math.min(fields[0].offset, Math.max(0, ...before.filter(holdsData).map((field) => rangeOfMember(field).end)));
}

function planOf(size: number, align: number, width?: number): MemberPlan {
  return { size, align, naturalAlign: align, requiredAlign: 0, explicitAlign: 0, packed: false, named: true, width };
}

function nameOf({ name, type }: Field): string {
  return name || (type.kind === 'record' ? `${type.tag} { ${membersOf(type).map(nameOf).join(', ')} }` : type.name);
}
