import { overlaps, type Range } from '../bytes/range';
import { membersOf, rangeOfMember } from '../types/members';
import { isText, SCALARS } from '../types/scalars';
import type { FixedType } from '../types/type';
import { isVariable } from '../types/variable';
import { liesElsewhere } from './value-node';
import { childAt, placedElsewhere, type ValueNode } from './value-tree';

/** The bytes of one value, or of padding, as the grid marks them. */
export interface Span extends Range {
  /** The same for a field in every element, and different for its neighbours. Absent for padding. */
  readonly tint?: number;
}

/** The spans that touch `window`, ascending and never overlapping. The work follows the window, not the array. */
export function spansIn(root: ValueNode, window: Range): Span[] {
  const tops = [
    ...placedElsewhere(root).map(({ node, indexes }) => ({ node, tint: indexes.at(-1)! })),
    { node: root, tint: 0 },
  ];
  return tops
    .filter(({ node }) => overlaps(node.range, window))
    .map(({ node, tint }) => ownSpans(node, window, tint))
    .reduce(fillAround, []);
}

/** Adds to `taken` the parts of `spans` that it leaves free. */
function fillAround(taken: Span[], spans: Span[]): Span[] {
  if (taken.length === 0) return spans;
  const all = [...taken];
  let next = 0;
  for (const span of spans) {
    for (let { start } = span; start < span.end;) {
      while (next < taken.length && taken[next].end <= start) next++;
      const end = Math.min(span.end, taken.at(next)?.start ?? Infinity);
      if (end > start) all.push({ ...span, start, end });
      start = taken.at(next)?.end ?? Infinity;
    }
  }
  return all.sort((a, b) => a.start - b.start);
}

/** Leaves out the members that lie elsewhere. */
function ownSpans(top: ValueNode, window: Range, topTint: number): Span[] {
  const spans: Span[] = [];
  /** The end of the fixed value that is being visited, which the file may cut short. */
  let limit = Infinity;
  const add = (start: number, end: number, tint?: number) => {
    [start, end] = [Math.max(start, spans.at(-1)?.end ?? 0), Math.min(end, limit)];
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

  function visitNode(node: ValueNode, tint: number): void {
    const { type, range, children, bits } = node;
    if (!overlaps(range, window)) return;
    if (!isVariable(type) && !bits) {
      limit = range.end;
      visit(type, range.start, tint);
      limit = Infinity;
    } else if (!children) add(range.start, range.end, tint);
    else if (type.kind === 'run') {
      const first = children.indexAt(Math.max(range.start, window.start)) ?? -1;
      for (let i = first; i >= 0 && i < children.count; i++) {
        const child = childAt(node, i);
        // Strings and varints have no size to tell them from their neighbours by.
        visitNode(child, child.children || !isVariable(child.type) ? tint : tint + (i % 2));
        if (child.pending || child.range.end >= window.end) break;
      }
    } else {
      let covered = range.start;
      for (let i = 0; i < children.count; i++) {
        const child = childAt(node, i);
        if (liesElsewhere(child)) continue;
        add(covered, child.range.start);
        visitNode(child, tint + i);
        covered = child.pending || child.stop ? Infinity : Math.max(covered, child.range.end);
      }
      add(covered, range.end);
    }
  }

  visitNode(top, topTint);
  return spans;
}
