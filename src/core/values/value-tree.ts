import { contains, lengthOf } from '../bytes/range';
import { membersOf, rangeOfMember } from '../types/members';
import { isText } from '../types/scalars';
import type { Type } from '../types/type';
import { isVariable } from '../types/variable';
import { decode } from './decoded-nodes';
import { arrayOf } from './measure-run';
import { extentOf, type Placement } from './placement';
import { Reader } from './reader';
import { rootRun } from './root-run';
import { hasAt, hasExpect } from './traits';
import { elementLabel, fieldCount, fieldNode, fixedNode, isAtOrInside, liesElsewhere } from './value-node';
import type { Elements, ValueNode } from './value-node';

export type { Elements, ValueNode };

const ROOT = { name: '', path: '' };
/** How many values are searched for members with `at`, in all and in one array. */
const MOST_SEARCHED = { values: 4096, elements: 1000 };

/** Whether the bytes must be read to know where the values of this type are, or that they are sound. */
export function needsReading(type: Type): boolean {
  return isVariable(type) || hasExpect(type);
}

/** The array of all the elements that a placement covers. Without a `reader`, no bytes ever arrive. */
export function rootOf(element: Type, placement: Placement, fileSize: number, reader?: Reader): ValueNode {
  if (!isVariable(element) && !hasExpect(element)) {
    const { count, range } = extentOf(element, placement, fileSize);
    return { ...ROOT, type: arrayOf(element, count), range, order: placement.order };
  }
  reader ??= new Reader({ size: fileSize, blockSize: 1, peek: () => undefined }, placement);
  const root = decode(reader, ROOT, rootRun(element, placement, fileSize));
  if (!root.children) return root;
  const type = root.pending ? root.type : { ...root.type, name: `${element.name}[${root.children.count}]` };
  return { ...root, type, children: { ...root.children, elements: { type: element, placement } } };
}

export function childCount(node: ValueNode): number {
  const { type, children } = node;
  if (type.kind === 'array') return type.count;
  return type.kind === 'record' ? fieldCount(node, type) : (children?.count ?? 0);
}

/** A child that is not there, as when the file has changed under a view, is pending. */
export function childAt(node: ValueNode, index: number): ValueNode {
  const { type, range, path, order, stop, children } = node;
  if (!(index >= 0 && index < childCount(node))) return missingChild(node, index);
  if (children) return children.at(index);
  if (type.kind === 'record') return fieldNode(node, membersOf(type)[index]);
  if (type.kind !== 'array') return missingChild(node, index);
  const label = elementLabel(path, index);
  const own = stop && isAtOrInside(stop, label) ? stop : undefined;
  return fixedNode(label, type.element, range.start + index * type.element.size, order, Infinity, own);
}

function missingChild({ path, range: { end }, order }: ValueNode, index: number): ValueNode {
  const type = { kind: 'opaque', name: '', size: 0, align: 1 } as const;
  return { ...elementLabel(path, index), type, range: { start: end, end }, order, pending: true };
}

/** The elements of an array or a run, as a worker can read them without the rest of the tree. */
export function elementsOf({ type, range, order, children }: ValueNode): Elements | undefined {
  if (type.kind !== 'array') return children?.elements;
  return { type: type.element, placement: { start: range.start, count: type.count, order } };
}

/** A node, and the child to take at each level below the root to reach it. */
export interface Reached {
  readonly indexes: readonly number[];
  readonly node: ValueNode;
}

export interface Located extends Reached {
  /** The byte is inside `node`, and in none of its members. */
  readonly padding: boolean;
}

/** The innermost value that holds the byte at `offset`; a string counts as one value. In a union, the first. */
export function locate(root: ValueNode, offset: number): Located | undefined {
  const top = [...placedElsewhere(root), { indexes: [], node: root }].find(({ node }) => contains(node.range, offset));
  if (!top) return undefined;
  const indexes = [...top.indexes];
  for (let { node } = top; ;) {
    const { type, children } = node;
    const inside = offset - node.range.start;
    let index: number | undefined;
    if (children) index = children.indexAt(offset);
    else if (type.kind === 'record')
      index = membersOf(type).findIndex((field) => contains(rangeOfMember(field), inside));
    else if (type.kind === 'array' && (node === root || !isText(type))) index = Math.floor(inside / type.element.size);
    if (index === undefined) return { indexes, node, padding: false };
    if (index < 0 || index >= childCount(node)) return { indexes, node, padding: !node.stop };
    indexes.push(index);
    node = childAt(node, index);
  }
}

const elsewhere = new WeakMap<ValueNode, readonly Reached[]>();

/** The members with `at`, which lie outside their parents' bytes, the shortest first. The search is bounded. */
export function placedElsewhere(root: ValueNode): readonly Reached[] {
  if (!hasAt(root.type)) return [];
  const known = elsewhere.get(root);
  if (known) return known;
  const found: Reached[] = [];
  const queue: Reached[] = [{ indexes: [], node: root }];
  let isSettled = true;
  for (const { indexes, node } of queue) {
    const count = Math.min(childCount(node), MOST_SEARCHED.elements);
    for (let i = 0; i < count && queue.length < MOST_SEARCHED.values; i++) {
      const child = { indexes: [...indexes, i], node: childAt(node, i) };
      const { type, pending } = child.node;
      if (pending) isSettled = false;
      if (liesElsewhere(child.node)) found.push(child);
      if (hasAt(type)) queue.push(child);
    }
  }
  found.sort((a, b) => lengthOf(a.node.range) - lengthOf(b.node.range));
  if (isSettled) elsewhere.set(root, found);
  return found;
}

/** `pos.x` for `[3].pos.x`. */
export function pathInElement(node: ValueNode): string {
  return node.path.replace(/^\[\d+\]\.?/, '');
}
