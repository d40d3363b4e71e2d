import { InputError } from '../../errors';
import { membersOf } from '../../types/members';
import type { Bits, ByteOrder, FixedType } from '../../types/type';
import { orderOf } from '../../values/scope';
import { formatCount } from '../../wording';
import { reorderBits } from './bit-plan';
import { copy, MOST_VALUES, repeat, sequence, swap, words, type Orders, type Part, type Plan } from './copy-plan';

/** Bits [start, end) that hold values, as opposed to padding. A bit-field has no plan of its own. */
interface Claim {
  readonly start: number;
  readonly end: number;
  readonly plan?: Plan;
  /** For a bit-field, the order that it was allocated in. */
  readonly from?: ByteOrder;
  readonly path: string;
}

/**
 * The plan that writes one `type` in another byte order, with the same layout. Padding is kept. Throws an
 * `InputError` where the result depends on something that the bytes do not tell. `name` is for that message.
 */
export function reorderPlan(type: FixedType, orders: Orders, name: string): Plan {
  let values = 0;
  return planOf(type, name);

  function planOf(type: FixedType, path: string): Plan {
    return fillGaps(unite(claimsOf(type, 0, path)), type.size, orders);
  }

  function claimsOf(type: FixedType, offset: number, path: string): Claim[] {
    if (++values > MOST_VALUES) throw refusal(`${name} has more than ${formatCount(MOST_VALUES)} members in all.`);
    if (type.size === 0) return [];
    const claim = (plan: Plan) => [{ start: offset * 8, end: (offset + plan.span) * 8, plan, path }];
    switch (type.kind) {
      case 'scalar':
        return claim(swap(type.scalar, { from: orderOf(type, orders.from), to: orders.to }));
      case 'array':
        if (type.count === 1) return claimsOf(type.element, offset, `${path}[0]`);
        return claim(repeat(planOf(type.element, `${path}[:]`), type.count, type.element.size));
      case 'record':
        return membersOf(type).flatMap(({ name, type, bits, offset: at }) => {
          if (!bits) return claimsOf(type, offset + at, `${path}.${name}`);
          const start = offset * 8 + bits.offset;
          return { start, end: start + bits.width, from: orderOf(type, orders.from), path: `${path}.${name}` };
        });
      case 'opaque':
        if (type.bcd || orders.from === orders.to) return claim(copy(type.size));
        throw refusal(`${path} is a ${type.name}, whose inside is not known. Select the other fields.`);
    }
  }
}

/** Ascending claims that do not overlap. Members of a union may share bytes if they all convert them alike. */
function unite(claims: Claim[]): Claim[] {
  const united: Claim[] = [];
  for (const claim of claims.sort((a, b) => a.start - b.start)) {
    const last = united.at(-1);
    if (!last || claim.start >= last.end) {
      united.push(claim);
      continue;
    }
    const both = overlay(last, claim);
    if (!both) {
      throw refusal(
        `${last.path} and ${claim.path} share bytes in a union and convert differently. Select the one that is in use.`,
      );
    }
    united[united.length - 1] = both;
  }
  return united;
}

/** One claim that does what both do, if there is one. `b` starts inside `a`. */
function overlay(a: Claim, b: Claim): Claim | undefined {
  if (a.start === b.start && a.end === b.end && JSON.stringify(a.plan) === JSON.stringify(b.plan)) return a;
  if (a.plan?.kind !== 'words' || b.plan?.kind !== 'words') return undefined;
  const { width } = a.plan;
  if (b.plan.width !== width || (b.start - a.start) % (width * 8) !== 0) return undefined;
  return b.end <= a.end ? a : { ...b, start: a.start, plan: words(width, (b.end - a.start) / 8) };
}

function fillGaps(claims: readonly Claim[], size: number, orders: Orders): Plan {
  const parts: Part[] = [];
  let done = 0;
  const add = (offset: number, plan: Plan) => {
    parts.push({ offset: done, plan: copy(offset - done) }, { offset, plan });
    done = offset + plan.span;
  };
  for (let i = 0; i < claims.length;) {
    const { start, plan, from = orders.from } = claims[i];
    const offset = Math.floor(start / 8);
    if (plan) {
      add(offset, plan);
      i++;
      continue;
    }
    // Bit-fields that share bytes go together. Unused bits among them move like fields, so that none is lost.
    const fields: Bits[] = [];
    let bit = offset * 8;
    const moveUpTo = (end: number) => {
      if (end > bit) fields.push({ offset: bit - offset * 8, width: end - bit });
      bit = end;
    };
    do {
      moveUpTo(claims[i].start);
      moveUpTo(claims[i++].end);
    } while (i < claims.length && claims[i].start < Math.ceil(bit / 8) * 8);
    moveUpTo(Math.ceil(bit / 8) * 8);
    add(offset, reorderBits(fields, bit / 8 - offset, { from, to: orders.to }));
  }
  add(size, copy(0));
  return sequence(parts).plan;
}

function refusal(reason: string): InputError {
  return new InputError(`Cannot convert the byte order: ${reason}`);
}
