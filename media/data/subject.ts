import { computed } from '@preact/signals';
import type { Type } from '../../src/core/types/type';
import type { Placement } from '../../src/core/values/placement';
import { childAt, childCount, locate, type ValueNode } from '../../src/core/values/value-tree';
import { activeTree, valueAtCursor, type AppliedTree } from '../applied';
import { kept } from '../kept';
import { fieldsOf, type SubjectField } from './fields';
import { isString } from './leaves';

/** The array that the table, the plot, the image and the statistics show. */
export interface Subject {
  /** The same for as long as this is the same array. */
  readonly key: string;
  readonly label: string;
  /** The outermost array. */
  readonly node: ValueNode;
  /** The children that lead from the applied array to `node`. */
  readonly indexes: readonly number[];
  /** One innermost element. A string is one element. */
  readonly type: Type;
  readonly placement: Placement;
  /** Of the innermost elements. */
  readonly count: number;
  /** Outermost first. */
  readonly shape: readonly number[];
  readonly fields: readonly SubjectField[];
}

const chosen = kept<{ treeId: number; indexes: readonly number[]; path: string } | null>('subject', null);

function isArray({ type }: ValueNode): boolean {
  return type.kind === 'array' && !isString(type);
}

function subjectOf(tree: AppliedTree, node: ValueNode, indexes: readonly number[]): Subject {
  const shape = [childCount(node)];
  let type = node.type.kind === 'array' ? node.type.element : node.type;
  for (; type.kind === 'array' && !isString(type); type = type.element) shape.push(type.count);
  const count = shape.reduce((product, length) => product * length);
  const name = childCount(tree.root) === 1 ? node.path.replace(/^\[0\]\.?/, '') : node.path;
  const label = `${name && `${name}: `}${type.name} × ${shape.join(' × ')}`;
  const placement = { start: node.range.start, count, order: node.order };
  return {
    key: `${tree.id}:${node.path}`,
    label,
    node,
    indexes,
    type,
    placement,
    count,
    shape,
    fields: fieldsOf(type),
  };
}

/** The arrays among the members of `node` and of the structs in it, or `node` itself. */
function arraysIn(node: ValueNode, indexes: readonly number[]): { node: ValueNode; indexes: readonly number[] }[] {
  if (isArray(node)) return childCount(node) > 0 ? [{ node, indexes }] : [];
  if (node.type.kind !== 'record') return [];
  return Array.from({ length: childCount(node) }, (_, i) => arraysIn(childAt(node, i), [...indexes, i])).flat();
}

/** It depends on the cursor only through the applied type, so that it holds still while a view moves the cursor. */
export const subject = computed((): Subject | undefined => {
  const tree = activeTree.value;
  if (!tree) return undefined;
  if (chosen.value?.treeId === tree.id) {
    const { indexes, path } = chosen.value;
    const node = indexes.reduce<ValueNode | undefined>(
      (parent, index) => (parent && index < childCount(parent) ? childAt(parent, index) : undefined),
      tree.root,
    );
    if (node?.path === path && isArray(node)) return subjectOf(tree, node, indexes);
  }
  const inside = childCount(tree.root) === 1 ? arraysIn(childAt(tree.root, 0), [0]) : [];
  const size = ({ node }: { node: ValueNode }) => node.range.end - node.range.start;
  const largest = inside.toSorted((a, b) => size(b) - size(a)).at(0);
  return subjectOf(tree, largest?.node ?? tree.root, largest?.indexes ?? []);
});

/** The applied array, the one on show, and those around and beside the cursor. */
export const candidates = computed((): Subject[] => {
  const tree = activeTree.value;
  if (!tree || !subject.value) return [];
  const found = [{ node: tree.root, indexes: [] as readonly number[] }];
  const way = valueAtCursor.value?.tree.id === tree.id ? valueAtCursor.value.indexes : [0];
  let node = tree.root;
  for (const [depth, index] of way.entries()) {
    if (index >= childCount(node)) break;
    node = childAt(node, index);
    found.push(...arraysIn(node, way.slice(0, depth + 1)));
  }
  const unique = new Map([...found, subject.value].map((each) => [each.node.path, each]));
  return [...unique.values()].map((each) => subjectOf(tree, each.node, each.indexes));
});

export function chooseSubject({ indexes, node }: Subject): void {
  chosen.value = { treeId: activeTree.value!.id, indexes, path: node.path };
}

/** An innermost element, by its index in file order. */
export function elementAt({ node, shape, count }: Subject, index: number): ValueNode {
  let stride = count;
  return shape.reduce((parent, length) => {
    stride /= length;
    return childAt(parent, Math.floor(index / stride) % length);
  }, node);
}

/** The index in file order of the innermost element that holds the byte at `offset`. */
export function indexAt({ node, shape }: Subject, offset: number): number | undefined {
  const indexes = locate(node, offset)?.indexes;
  if (!indexes || indexes.length < shape.length) return undefined;
  return shape.reduce((index, length, axis) => index * length + indexes[axis], 0);
}
