import { InputError } from '../../errors';
import { membersOf } from '../../types/members';
import { SCALARS, type ScalarId } from '../../types/scalars';
import type { ByteOrder, FixedType, ScalarType } from '../../types/type';
import type { PathTarget } from '../../values/path';
import { orderOf } from '../../values/scope';
import { formatCount, plural } from '../../wording';
import { movesOf } from './bit-plan';
import { castPlan } from './cast-plan';
import {
  copy,
  MOST_VALUES,
  repeat,
  sequence,
  swap,
  words,
  zeros,
  type Orders,
  type Part,
  type Plan,
} from './copy-plan';

type Place = PathTarget['field'];

/** Output bits [start, end) that hold a value. */
interface Claim {
  readonly start: number;
  readonly end: number;
  /** The first input bit. */
  readonly origin: number;
  /** Whole bytes have a plan. A bit-field has its input's width, sign and byte orders. */
  readonly how:
    Plan | { readonly kind: 'field'; readonly width: number; readonly signed: boolean; readonly orders: Orders };
  /** Whether a plain copy of the input would do. */
  readonly verbatim: boolean;
  readonly path: string;
}

export function layoutRefusal(reason: string): InputError {
  return new InputError(`Cannot convert the layout: ${reason}`);
}

/**
 * The plan that writes a `source` as the `target` that another ABI or packing makes of it, with zeros for padding.
 * `path` leads to it. A member of the target that is declared `be<T>` or `le<T>` keeps that order.
 */
export function layoutPlan(
  source: FixedType,
  target: FixedType,
  path: string,
  { from, to = from, clamp = false }: { from: ByteOrder; to?: ByteOrder; clamp?: boolean },
): Part {
  let values = 0;
  const named = (path: string) => path.replace(/^\./, '') || source.name;
  const whole = (a: FixedType, b: FixedType, path: string) => {
    const claims = unite(claimsOf({ type: a, offset: 0 }, { type: b, offset: 0 }, path), named);
    const verbatim = a.size === b.size && claims.every((claim) => claim.verbatim && claim.origin === claim.start);
    return { ...fillGaps(claims, b.size), verbatim };
  };
  return whole(source, target, path);

  function claimsOf(input: Place, output: Place, path: string): Claim[] {
    if (++values > MOST_VALUES)
      throw layoutRefusal(`${source.name} has more than ${formatCount(MOST_VALUES)} members.`);
    const [a, b] = [input.type, output.type];
    const differs = (how: string) => layoutRefusal(`${named(path)} ${how}. Select the other fields.`);
    const claim = (plan: Plan, verbatim: boolean, skipped = 0): Claim[] => {
      const [start, origin] = [output.offset * 8, (input.offset + skipped) * 8];
      return plan.size === 0 ? [] : [{ start, end: start + plan.size * 8, origin, how: plan, verbatim, path }];
    };
    if (a.kind === 'scalar' && b.kind === 'scalar' && !input.bits === !output.bits) {
      const orders = { from: orderOf(a, from), to: orderOf(b, to) };
      if (input.bits && output.bits) {
        const [{ offset: origin, width }, { offset: start, width: room }] = [input.bits, output.bits];
        if (room < width) throw differs(`has ${plural(width, 'bit')} here and only ${room} there`);
        const how = { kind: 'field', width, signed: SCALARS[a.scalar].kind === 'signed', orders } as const;
        return [{ start, end: start + room, origin, how, verbatim: room === width && orders.from === orders.to, path }];
      }
      if (a.meaning === 'address' && a.size !== b.size) {
        throw differs(`is a pointer of ${a.size} bytes here and ${b.size} there, and means nothing in another program`);
      }
      const cast = { source: a.scalar, target: b.scalar, orders, clamp, path, isText: a.meaning === 'char' };
      const plan = keepsBits(a, b) ? swap(a.scalar, orders) : castPlan(cast);
      return claim(plan, plan.kind === 'words' && plan.width === 1);
    }
    if (a.kind === 'array' && b.kind === 'array') {
      if (a.count !== b.count) throw differs(`has ${plural(a.count, 'element')} here and ${b.count} there`);
      if (a.count === 0) return [];
      const { plan, offset, verbatim } = whole(a.element, b.element, `${path}[:]`);
      return claim(repeat(plan, a.count, a.element.size), verbatim && offset === 0, offset);
    }
    if (a.kind === 'record' && b.kind === 'record') {
      const [ours, theirs] = [a, b].map((record) => new Map(membersOf(record).map((m) => [m.name, m])));
      const lone = [...ours.keys(), ...theirs.keys()].find((name) => !ours.has(name) || !theirs.has(name));
      if (lone !== undefined) throw differs(`has the member ${lone} in only one of the two layouts`);
      const inside = ({ type, offset, bits }: Place, outer: Place): Place => ({
        type,
        offset: outer.offset + offset,
        bits: bits && { ...bits, offset: outer.offset * 8 + bits.offset },
      });
      return [...ours].flatMap(([name, m]) =>
        claimsOf(inside(m, input), inside(theirs.get(name)!, output), `${path}.${name}`),
      );
    }
    if (a.kind !== 'opaque' || b.kind !== 'opaque') throw differs(`is a ${a.name} here and a ${b.name} there`);
    if (a.size === b.size && (a.bcd || from === to)) return claim(copy(a.size), true);
    throw differs(`is a ${a.name}, whose inside is not known`);
  }
}

/** ABIs disagree on the sign of `char` and of enums, which changes no character and no enumerator. */
function keepsBits(a: ScalarType, b: ScalarType): boolean {
  const sizeOf = (scalar: ScalarId) => SCALARS[scalar].size;
  return (a.meaning === 'char' || a.enumerators !== undefined) && sizeOf(a.scalar) === sizeOf(b.scalar);
}

/** Ascending claims that do not overlap. Members of a union may share bytes if they all convert them alike. */
function unite(claims: Claim[], named: (path: string) => string): Claim[] {
  const united: Claim[] = [];
  for (const claim of claims.sort((a, b) => a.start - b.start)) {
    const last = united.at(-1);
    const both = last && claim.start < last.end ? overlay(united.pop()!, claim) : claim;
    if (both) united.push(both);
    else {
      const [first, second] = [named(last!.path), named(claim.path)];
      throw layoutRefusal(
        `${first} and ${second} share bytes in a union and convert differently. Select the one in use.`,
      );
    }
  }
  return united;
}

/** One claim that does what both do, if there is one. `b` starts inside `a`. */
function overlay(a: Claim, b: Claim): Claim | undefined {
  if (a.origin - a.start !== b.origin - b.start) return undefined;
  const shape = ({ start, end, how }: Claim) =>
    JSON.stringify([start, end, how], (key, value: unknown) => (key === 'path' ? undefined : value));
  if (shape(a) === shape(b)) return a;
  const end = Math.max(a.end, b.end);
  const width = end - a.start;
  if (a.verbatim && b.verbatim) {
    const field = [a.how, b.how].find((how) => how.kind === 'field');
    if ((a.start | a.origin | end) % 8 === 0) return { ...a, end, how: copy(width / 8) };
    return field && { ...a, end, how: { ...field, width } };
  }
  if (a.how.kind !== 'words' || b.how.kind !== 'words' || a.how.width !== b.how.width) return undefined;
  return (b.start - a.start) % (a.how.width * 8) === 0 ? { ...a, end, how: words(a.how.width, width / 8) } : undefined;
}

function fillGaps(claims: readonly Claim[], size: number): Part {
  const parts: Part[] = [];
  let done = 0;
  const add = (start: number, offset: number, plan: Plan) => {
    parts.push({ offset, plan: zeros(start - done) }, { offset, plan });
    done = start + plan.size;
  };
  for (let i = 0; i < claims.length;) {
    const { how, origin } = claims[i];
    const start = Math.floor(claims[i].start / 8);
    if (how.kind !== 'field') {
      add(start, origin / 8, how);
      i++;
      continue;
    }
    // Bit-fields that share output bytes go together.
    const group = [claims[i++]];
    const end = () => Math.ceil(group[group.length - 1].end / 8);
    while (i < claims.length && claims[i].start < end() * 8) group.push(claims[i++]);
    const offset = group.reduce((least, { origin }) => Math.min(least, Math.floor(origin / 8)), Infinity);
    const moves = group.flatMap(({ how, ...claim }) => {
      if (how.kind !== 'field') return [];
      const source = { offset: claim.origin - offset * 8, width: how.width };
      return movesOf(
        source,
        { offset: claim.start - start * 8, width: claim.end - claim.start },
        how.signed,
        how.orders,
      );
    });
    const span = moves.reduce((most, { from }) => Math.max(most, from + 1), 0);
    add(start, offset, { kind: 'bits', moves, span, size: end() - start });
  }
  add(size, 0, zeros(0));
  return sequence(parts);
}
