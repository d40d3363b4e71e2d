import type { FixedType, Type } from '../../types/type';
import { isVariable, type Rule, type StreamType } from '../../types/variable';
import { fixedPartsOf } from '../../values/pick';
import { hasDetached } from '../../values/traits';
import { layoutRefusal } from './layout-plan';

/**
 * For each fixed part of `source`, the same part of `target`. Refuses where a stored size or offset would no longer be
 * true. `check` sees every pair before any data is read.
 */
export function counterparts(
  source: Type,
  target: Type,
  check: (source: FixedType, target: FixedType) => void,
): (part: FixedType) => FixedType {
  const pairs = new Map<Type, Type>();
  pair(source, target);
  return counterpart;

  /** A walk makes up the rows of an array whose sizes are in the data, and a unit around one picked bit-field. */
  function counterpart(part: FixedType): FixedType {
    const known = pairs.get(part);
    if (known && !isVariable(known)) return known;
    if (part.kind === 'record')
      return { ...part, fields: part.fields.map((f) => ({ ...f, type: counterpart(f.type) })) };
    if (part.kind !== 'array') return part;
    const element = counterpart(part.element);
    return { ...part, element, size: element.size * part.count };
  }

  function pair(a: Type, b: Type): void {
    const known = pairs.get(a);
    const differs = () => layoutRefusal(`${a.name} is not made of the same parts in the two layouts.`);
    if (known) {
      if (!isVariable(known) && (isVariable(b) || known.size !== b.size)) throw differs();
      return;
    }
    pairs.set(a, b);
    if (!isVariable(a) && !isVariable(b)) {
      if (a.size !== b.size && hasDetached(source)) {
        throw layoutRefusal(
          `${a.name} changes its size, so the sizes and offsets that ${source.name} stores would be wrong.`,
        );
      }
      check(a, b);
    } else if (a.kind === 'stream' && b.kind === 'stream' && namesOf(a) === namesOf(b)) {
      a.members.forEach((member, i) => {
        checkRule(member.when, b.members[i].when);
        pair(member.type, b.members[i].type);
        const [ours, theirs] = [fixedPartsOf(a)[i], fixedPartsOf(b)[i]];
        if (ours && theirs) pair(ours, theirs);
        else if (ours ?? theirs) throw differs();
      });
    } else if (a.kind === 'run' && b.kind === 'run') {
      checkRule(a.count, b.count);
      checkRule(a.until, b.until);
      pair(a.element, b.element);
    } else if (a.kind === 'string' && b.kind === 'string') {
      if (a.prefix && b.prefix) pair(a.prefix, b.prefix);
    } else if (a.kind !== 'varint' || b.kind !== 'varint') throw differs();
  }
}

const namesOf = ({ members }: StreamType) => members.map(({ name }) => name).join();

/** A rule that uses `sizeof` would read the converted data differently. */
function checkRule(a: Rule | undefined, b: Rule | undefined): void {
  const text = (rule: Rule | undefined) =>
    JSON.stringify(rule?.formula, (_, value: unknown) => (typeof value === 'bigint' ? String(value) : value));
  if (text(a) !== text(b)) throw layoutRefusal(`"${(a ?? b)?.text}" means something else in the other layout.`);
}
