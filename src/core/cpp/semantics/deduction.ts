import { bare, spell, type CType } from './c-type';
import { MAX_NESTING, Refusal } from './refusal';
import { isQualified, Placeholder, type Argument } from './template';

/** The arguments that a specialisation is written for, in terms of placeholders for its own parameters. */
export interface Pattern {
  readonly placeholders: readonly Argument[];
  readonly args: readonly Argument[];
}

/** `unsure` where the answer hangs on what types do not record: `const`, a function's signature, an unknown name. */
type Match = 'yes' | 'no' | 'unsure';

/** The specialisation that the compiler picks, with the arguments for its parameters. Throws a Refusal when unsure. */
export function chooseSpecialisation<T extends Pattern>(
  patterns: readonly T[],
  args: readonly Argument[],
): { readonly chosen: T; readonly deduced: readonly Argument[] } | undefined {
  const matching = patterns.flatMap((chosen) => {
    const deduced = deduce(chosen, args);
    return deduced ? [{ chosen, deduced }] : [];
  });
  if (matching.length < 2) return matching.at(0);
  const beats = (a: T, b: T) => a === b || (deduce(b, a.args) && !deduce(a, b.args));
  const best = matching.find((a) => matching.every((b) => beats(a.chosen, b.chosen)));
  if (!best) throw new Refusal('more than one of its specialisations applies');
  return best;
}

function deduce({ placeholders, args: pattern }: Pattern, args: readonly Argument[]): Argument[] | undefined {
  const deduction = new Deduction(placeholders);
  const match = deduction.matchAll(pattern, args, 0);
  if (match === 'no') return undefined;
  const deduced = placeholders.flatMap((placeholder) => deduction.bound.get(placeholder) ?? []);
  if (match === 'unsure' || deduced.length < placeholders.length) {
    throw new Refusal('it is not certain which of its specialisations applies');
  }
  return deduced;
}

/** What tells one placeholder from another. */
function identityOf(argument: Argument): unknown {
  if (argument.kind === 'type') return isQualified(argument.type) ? undefined : bare(argument.type);
  return argument.kind === 'object' ? argument.value : argument.template;
}

const verdict = (same: boolean): Match => (same ? 'yes' : 'no');

class Deduction {
  readonly bound = new Map<Argument, Argument>();

  constructor(private readonly placeholders: readonly Argument[]) {}

  matchAll(patterns: readonly Argument[], args: readonly Argument[], depth: number): Match {
    const matches = patterns.map((pattern, i) => this.match(pattern, args[i], depth + 1));
    return matches.includes('no') ? 'no' : matches.includes('unsure') ? 'unsure' : 'yes';
  }

  private match(pattern: Argument, actual: Argument, depth: number): Match {
    if (pattern.kind !== actual.kind || depth > MAX_NESTING) return 'unsure';
    const placeholder = this.placeholders.find((own) => identityOf(own) === identityOf(pattern));
    if (placeholder) {
      const earlier = this.bound.get(placeholder);
      if (earlier) return new Deduction([]).match(earlier, actual, depth + 1);
      this.bound.set(placeholder, actual);
      return 'yes';
    }
    if (pattern.kind === 'type' && actual.kind === 'type') {
      const match = this.matchTypes(pattern.type, actual.type, depth);
      return match === 'yes' && (isQualified(pattern.type) || isQualified(actual.type)) ? 'unsure' : match;
    }
    if (pattern.kind !== 'object' || actual.kind !== 'object') {
      return verdict(identityOf(pattern) === identityOf(actual));
    }
    const [a, b] = [pattern.value, actual.value];
    if ([a, b].some((value) => !value || (value instanceof Refusal && !(value instanceof Placeholder))))
      return 'unsure';
    return verdict(a instanceof Refusal || b instanceof Refusal ? a === b : a?.value === b?.value);
  }

  private matchTypes(pattern: CType, actual: CType, depth: number): Match {
    const [a, b] = [bare(pattern), bare(actual)];
    const inside = (x: CType, y: CType) => this.match({ kind: 'type', type: x }, { kind: 'type', type: y }, depth + 1);
    const isOwn = this.placeholders.some((own) => identityOf(own) === a);
    if (isOwn || a.kind === 'refused' || b.kind === 'refused') return 'unsure';
    if (a.kind === 'pointer' && b.kind === 'pointer') {
      return a.reference === b.reference ? inside(a.target, b.target) : 'no';
    }
    if (a.kind === 'array' && b.kind === 'array') return a.count === b.count ? inside(a.element, b.element) : 'no';
    if (a.kind === 'tag' && b.kind === 'tag') {
      const alike = a.origin && a.origin.template === b.origin?.template;
      return alike ? this.matchAll(a.origin.args, b.origin.args, depth) : verdict(a === b);
    }
    if (a.kind !== b.kind) return 'no';
    return ['integer', 'float', 'void'].includes(a.kind) ? verdict(spell(a) === spell(b)) : 'unsure';
  }
}
