import { InputError } from '../../errors';
import { SCALARS } from '../../types/scalars';
import type { ByteOrder, FixedType } from '../../types/type';
import { resolvePath, type PathTarget } from '../../values/path';
import { orderOf } from '../../values/scope';
import { hasOwnOrder } from '../../values/traits';
import { widenBits } from './bit-plan';
import { copy, repeat, sequence, type Part, type Plan } from './copy-plan';
import { reorderPlan } from './reorder-plan';

/** The file's byte order, and the one that every number is to get. Without `to`, each keeps its own. */
export interface Conversion {
  readonly from: ByteOrder;
  readonly to?: ByteOrder;
}

/** The plan that writes the values at `paths` of one element back to back, or the whole element for no paths. */
export function selectionPlan(element: FixedType, paths: readonly string[], orders: Conversion): Part {
  return sequence(
    (paths.length > 0 ? paths : ['']).map((path) => {
      const { field, slices } = resolvePath(element, path);
      const name = path || element.name;
      if (field.type.size === 0) throw new InputError(`${name} takes no bytes, so there is nothing to export.`);
      const value = valuePlan(field, orders, name);
      return { offset: field.offset, plan: slices.reduceRight((body, s) => repeat(body, s.count, s.stride), value) };
    }),
  );
}

function valuePlan({ type, offset, bits }: PathTarget['field'], { from, to }: Conversion, name: string): Plan {
  if (!bits) return to && (to !== from || hasOwnOrder(type)) ? reorderPlan(type, { from, to }, name) : copy(type.size);
  const own = orderOf(type, from);
  const signed = type.kind === 'scalar' && SCALARS[type.scalar].kind === 'signed';
  return widenBits({ ...bits, offset: bits.offset - offset * 8 }, type.size, signed, { from: own, to: to ?? own });
}
