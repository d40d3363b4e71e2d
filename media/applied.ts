import { batch, computed, signal } from '@preact/signals';
import { contains } from '../src/core/bytes/range';
import { locate, rootOf, type Located, type ValueNode } from '../src/core/values/value-tree';
import type { AppliedType } from '../src/protocol';
import { fileSize } from './document';
import { onMessage } from './host';
import { kept } from './kept';
import { cursor } from './selection';

export interface AppliedTree extends AppliedType {
  readonly root: ValueNode;
}

const applied = signal<readonly AppliedType[]>([]);
const activeId = kept<number | null>('activeType', null);

/** The applied types in file order. */
export const trees = computed((): AppliedTree[] =>
  applied.value
    .map((each) => ({ ...each, root: rootOf(each.type, each.placement, fileSize.value) }))
    .sort((a, b) => a.placement.start - b.placement.start),
);

/** The one that the type bar shows: the last that was applied or that the cursor entered. */
export const activeTree = computed(() => trees.value.find(({ id }) => id === activeId.value) ?? trees.value.at(0));

export function valueAt(offset: number): (Located & { tree: AppliedTree }) | undefined {
  const tree = trees.value.find(({ root }) => contains(root.range, offset));
  const located = tree && locate(tree.root, offset);
  return located && { ...located, tree };
}

export const valueAtCursor = computed(() => valueAt(cursor.value));

export function activate(id: number): void {
  activeId.value = id;
}

cursor.subscribe(() => {
  const found = valueAtCursor.peek();
  if (found) activate(found.tree.id);
});

onMessage('types', (message) =>
  batch(() => {
    applied.value = message.applied;
    if (message.active !== undefined) activate(message.active);
  }),
);
