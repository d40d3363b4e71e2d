import { contains, type Range } from '../bytes/range';
import { membersOf, rangeOfMember } from '../types/members';
import { isText } from '../types/scalars';
import type { Bits, ByteOrder, Field, FixedType } from '../types/type';
import { extentOf, type Placement } from './placement';

/** One value in a file. Nodes are made on demand by arithmetic, so a tree of any size costs nothing to hold. */
export interface ValueNode {
  /** `pos` or `[3]`; empty for the root. */
  readonly name: string;
  /** From the root: `[3].pos.x`. */
  readonly path: string;
  readonly type: FixedType;
  readonly range: Range;
  readonly order: ByteOrder;
  /** For a bit-field, counted from `range.start`. */
  readonly bits?: Bits;
  /** The declaration, when the value is a member. */
  readonly field?: Field;
}

/** The array of all the whole elements that a placement covers. */
export function rootOf(element: FixedType, placement: Placement, fileSize: number): ValueNode {
  const { count, range } = extentOf(element, placement, fileSize);
  const name = element.name.replace(/(\[\d*\])*$/, (ranks) => `[${count}]${ranks}`);
  const type: FixedType = { kind: 'array', name, element, count, size: count * element.size, align: element.align };
  return { name: '', path: '', type, range, order: placement.order };
}

export function childCount({ type }: ValueNode): number {
  if (type.kind === 'array') return type.count;
  return type.kind === 'record' ? membersOf(type).length : 0;
}

export function childAt({ type, range, path, order }: ValueNode, index: number): ValueNode {
  if (type.kind === 'array') {
    const start = range.start + index * type.element.size;
    const name = `[${index}]`;
    return { name, path: path + name, type: type.element, range: { start, end: start + type.element.size }, order };
  }
  if (type.kind !== 'record') throw new RangeError(`${path} has no members.`);
  const field = membersOf(type)[index];
  const { start, end } = rangeOfMember(field);
  return {
    name: field.name,
    path: `${path}.${field.name}`,
    type: field.type,
    range: { start: range.start + start, end: range.start + end },
    order,
    bits: field.bits && { ...field.bits, offset: field.bits.offset - start * 8 },
    field,
  };
}

export interface Located {
  /** The child to take at each level below the root. */
  readonly indexes: readonly number[];
  readonly node: ValueNode;
  /** The byte is inside `node`, and in none of its members. */
  readonly padding: boolean;
}

/** The innermost value that holds the byte at `offset`; a string counts as one value. In a union, the first. */
export function locate(root: ValueNode, offset: number): Located | undefined {
  if (!contains(root.range, offset)) return undefined;
  const indexes: number[] = [];
  for (let node = root; ;) {
    const { type } = node;
    const inside = offset - node.range.start;
    let index: number;
    if (type.kind === 'record') index = membersOf(type).findIndex((field) => contains(rangeOfMember(field), inside));
    else if (type.kind === 'array' && (node === root || !isText(type))) index = Math.floor(inside / type.element.size);
    else return { indexes, node, padding: false };
    if (index < 0 || index >= childCount(node)) return { indexes, node, padding: true };
    indexes.push(index);
    node = childAt(node, index);
  }
}

/** `pos.x` for `[3].pos.x`. */
export function pathInElement(node: ValueNode): string {
  return node.path.replace(/^\[\d+\]\.?/, '');
}
