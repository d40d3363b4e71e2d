import { overlaps, type Range } from '../bytes/range';
import { membersOf, rangeOfMember } from '../types/members';
import { isText, SCALARS } from '../types/scalars';
import type { FixedType } from '../types/type';
import type { ValueNode } from './value-tree';

/** The bytes of one value, or of padding, as the grid marks them. */
export interface Span extends Range {
  /** The same for a field in every element, and different for its neighbours. Absent for padding. */
  readonly tint?: number;
}

/** The spans that touch `window`, ascending and never overlapping. The work follows the window, not the array. */
export function spansIn(root: ValueNode, window: Range): Span[] {
  const spans: Span[] = [];
  const add = (start: number, end: number, tint?: number) => {
    if (end > start && overlaps({ start, end }, window)) spans.push({ start, end, tint });
  };

  function visit(type: FixedType, start: number, tint: number): void {
    const end = start + type.size;
    if (type.size === 0 || !overlaps({ start, end }, window)) return;
    if (type.kind === 'scalar') {
      const used = start + SCALARS[type.scalar].size;
      add(start, used, tint);
      add(used, end);
    } else if (type.kind === 'array' && !isText(type) && type.element.size > 1) {
      const { element, count } = type;
      const first = Math.max(0, Math.floor((window.start - start) / element.size));
      const last = Math.min(count, Math.ceil((window.end - start) / element.size));
      for (let i = first; i < last; i++) visit(element, start + i * element.size, tint);
      add(start + count * element.size, end);
    } else if (type.kind === 'record') {
      let covered = start;
      const members = membersOf(type).toSorted((a, b) => a.offset - b.offset);
      for (const [i, member] of members.entries()) {
        const range = rangeOfMember(member);
        if (start + range.end <= covered) continue;
        add(covered, start + range.start);
        // Bit-fields and the members of a union share bytes: each gets those that no earlier one took.
        const next = members.at(i + 1)?.offset ?? range.end;
        const shared = member.bits !== undefined || start + range.start < covered || next < range.end;
        if (shared) add(Math.max(covered, start + range.start), start + range.end, tint + i);
        else visit(member.type, start + range.start, tint + i);
        covered = start + range.end;
      }
      add(covered, end);
    } else add(start, end, tint);
  }

  visit(root.type, root.range.start, 0);
  return spans;
}
