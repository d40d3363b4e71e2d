import { batch, computed, signal } from '@preact/signals';
import { stringify } from 'devalue';
import { locate, type Located, type ValueNode } from '../src/core/values/value-tree';
import type { AppliedType } from '../src/protocol';
import { Decoding } from './decoding';
import { fileSize, version } from './document';
import { onMessage } from './host';
import { kept } from './kept';
import { cursor } from './selection';

export interface AppliedTree extends AppliedType {
  readonly root: ValueNode;
  readonly decoding: Decoding;
}

const applied = signal<readonly AppliedType[]>([]);
const activeId = kept<number | null>('activeType', null);

/** By what they decode, so that a change to one applied type does not index the others again. */
let current = new Map<string, Decoding>();
let decodedVersion: number | undefined;

const decodings = computed(() => {
  const last = current;
  const isSameFile = decodedVersion === version.value;
  decodedVersion = version.value;
  current = new Map();
  const all = applied.value.map((each) => {
    const key = stringify([each.type, each.placement]);
    const decoding = current.get(key) ?? (isSameFile ? last.get(key) : undefined) ?? new Decoding(each, fileSize.value);
    current.set(key, decoding);
    return { ...each, decoding };
  });
  for (const [key, decoding] of last) if (current.get(key) !== decoding) decoding.dispose();
  return all.sort((a, b) => a.placement.start - b.placement.start);
});

/** The applied types in file order. */
export const trees = computed((): AppliedTree[] =>
  decodings.value.map((each) => ({ ...each, root: each.decoding.root.value })),
);

/** The one that the type bar shows: the last that was applied or that the cursor entered. */
export const activeTree = computed(() => trees.value.find(({ id }) => id === activeId.value) ?? trees.value.at(0));

export function valueAt(offset: number): (Located & { tree: AppliedTree }) | undefined {
  // The last first, since a member with `at` may reach into the bytes of a type that starts later.
  for (const tree of trees.value.toReversed()) {
    const located = locate(tree.root, offset);
    if (located) return { ...located, tree };
  }
  return undefined;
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
