import { InputError } from '../errors';
import { SCALARS } from '../types/scalars';
import type { FixedType } from '../types/type';
import { resolvePath, type PathTarget } from '../values/path';
import { widenBits } from './bit-plan';
import { copy, repeat, sequence, type Orders, type Part, type Plan } from './copy-plan';
import { reorderPlan } from './reorder-plan';

/** The plan that writes the values at `paths` of one element back to back, or the whole element for no paths. */
export function selectionPlan(element: FixedType, paths: readonly string[], orders: Orders): Part {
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

function valuePlan({ type, offset, bits }: PathTarget['field'], orders: Orders, name: string): Plan {
  if (!bits) return orders.from === orders.to ? copy(type.size) : reorderPlan(type, orders, name);
  const signed = type.kind === 'scalar' && SCALARS[type.scalar].kind === 'signed';
  return widenBits({ ...bits, offset: bits.offset - offset * 8 }, type.size, signed, orders);
}
