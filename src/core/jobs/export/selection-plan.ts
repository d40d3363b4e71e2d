import { InputError } from '../../errors';
import { SCALARS, type ScalarId } from '../../types/scalars';
import type { ByteOrder, FixedType } from '../../types/type';
import { resolvePath, type PathTarget } from '../../values/path';
import { orderOf } from '../../values/scope';
import { hasOwnOrder } from '../../values/traits';
import { widenBits } from './bit-plan';
import { castPlan, numbersPlan } from './cast-plan';
import { copy, repeat, sequence, type Part, type Plan } from './copy-plan';
import { layoutPlan, layoutRefusal } from './layout-plan';
import { reorderPlan } from './reorder-plan';

export interface Conversion {
  /** The file's byte order. */
  readonly from: ByteOrder;
  /** The order that every number is to get. Without it, each keeps its own. */
  readonly to?: ByteOrder;
  readonly toType?: ScalarId;
  readonly toLayout?: FixedType;
  readonly clamp?: boolean;
}

/** The plan that writes the values at `paths` of one element back to back, or the whole element for no paths. */
export function selectionPlan(element: FixedType, paths: readonly string[], conversion: Conversion): Part {
  return sequence(
    (paths.length > 0 ? paths : ['']).map((path) => {
      const picked = resolvePath(element, path);
      const name = path || element.name;
      if (picked.field.type.size === 0) throw new InputError(`${name} takes no bytes, so there is nothing to export.`);
      const { offset, plan } = valuePart(picked, path, name, conversion);
      return { offset, plan: picked.slices.reduceRight((body, s) => repeat(body, s.count, s.stride), plan) };
    }),
  );
}

function valuePart({ field, slices }: PathTarget, path: string, name: string, conversion: Conversion): Part {
  const { from, to, toType, toLayout, clamp = false } = conversion;
  if (toType) return numbersPlan(field, path, toType, conversion);
  if (!toLayout) return { offset: field.offset, plan: valuePlan(field, conversion, name) };
  const other = resolvePath(toLayout, path);
  if (other.slices.some(({ count }, i) => count !== slices[i].count)) {
    throw layoutRefusal(`${name} has another number of elements in the other layout.`);
  }
  const [source, target] = [field.type, other.field.type];
  if (field.bits && source.kind === 'scalar' && target.kind === 'scalar') {
    const orders = { from: orderOf(source, from), to: orderOf(target, to ?? from) };
    const bits = { ...field.bits, offset: field.bits.offset - field.offset * 8 };
    const plan = castPlan({ source: source.scalar, target: target.scalar, orders, bits, clamp, path });
    return { offset: field.offset, plan };
  }
  const { offset, plan } = layoutPlan(source, target, path, conversion);
  return { offset: field.offset + offset, plan };
}

function valuePlan({ type, offset, bits }: PathTarget['field'], { from, to }: Conversion, name: string): Plan {
  if (!bits) return to && (to !== from || hasOwnOrder(type)) ? reorderPlan(type, { from, to }, name) : copy(type.size);
  const own = orderOf(type, from);
  const signed = type.kind === 'scalar' && SCALARS[type.scalar].kind === 'signed';
  return widenBits({ ...bits, offset: bits.offset - offset * 8 }, type.size, signed, { from: own, to: to ?? own });
}
