import { InputError } from '../../errors';
import { membersOf } from '../../types/members';
import { isText, SCALARS, type ScalarId } from '../../types/scalars';
import type { Bits, ByteOrder, FixedType, RecordType } from '../../types/type';
import type { PathTarget } from '../../values/path';
import { orderOf } from '../../values/scope';
import { formatCount } from '../../wording';
import { MOST_VALUES, repeat, sequence, swap, type Cast, type Part, type Plan } from './copy-plan';

/** One number, or a bit-field that `bits` place in its first byte, as another scalar. */
export function castPlan(cast: Omit<Cast, 'kind' | 'span' | 'size'>): Plan {
  const { source, target, bits, orders } = cast;
  if (source === target && !bits) return swap(source, orders);
  const span = bits ? Math.ceil((bits.offset + bits.width) / 8) : SCALARS[source].size;
  return { kind: 'cast', ...cast, span, size: SCALARS[target].size };
}

/** The plan that writes every number in `field` as a `target`, back to back. Offsets are the element's. */
export function numbersPlan(
  field: PathTarget['field'],
  path: string,
  target: ScalarId,
  { from, to, clamp = false }: { from: ByteOrder; to?: ByteOrder; clamp?: boolean },
): Part {
  let values = 0;
  const refusal = (path: string, reason: string) =>
    new InputError(`Cannot convert to ${target}: ${path.replace(/^\./, '') || field.type.name} ${reason}.`);
  return partOf(field.type, field.offset, field.bits, path);

  function partOf(type: FixedType, offset: number, bits: Bits | undefined, path: string): Part {
    if (++values > MOST_VALUES) throw refusal('', `has more than ${formatCount(MOST_VALUES)} members in all`);
    switch (type.kind) {
      case 'scalar': {
        const orders = { from: orderOf(type, from), to: to ?? from };
        const own = bits && { offset: bits.offset % 8, width: bits.width };
        const plan = castPlan({ source: type.scalar, target, orders, bits: own, clamp, path });
        return { offset: bits ? Math.floor(bits.offset / 8) : offset, plan };
      }
      case 'array': {
        if (isText(type) && type !== field.type) throw refusal(path, 'is text. Select the numbers');
        const element = partOf(type.element, 0, undefined, `${path}[:]`);
        return { offset: offset + element.offset, plan: repeat(element.plan, type.count, type.element.size) };
      }
      case 'record': {
        if (hasUnion(type))
          throw refusal(path, 'has members that share bytes in a union. Select the one that is in use');
        const parts = membersOf(type).map((m) => partOf(m.type, m.offset, m.bits, `${path}.${m.name}`));
        const whole = sequence(parts);
        return { offset: offset + whole.offset, plan: whole.plan };
      }
      case 'opaque':
        throw refusal(path, `is a ${type.name}, not a number. Select the other fields`);
    }
  }
}

/** Whether any of the record's own members, with those of its bases and anonymous members, are alternatives. */
function hasUnion({ tag, fields, bases }: RecordType): boolean {
  const lifted = [...bases, ...fields.filter(({ name }) => !name)];
  return (tag === 'union' && fields.length > 1) || lifted.some(({ type }) => type.kind === 'record' && hasUnion(type));
}
