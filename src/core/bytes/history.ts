import { newRanges, type Change } from './change';
import { concat, replace, slice, treeSize, type Tree } from './piece-tree';
import type { Range } from './range';

/** `tree` takes the place of `range`. */
export interface Exchange {
  readonly range: Range;
  readonly tree: Tree;
}

/** One step of undo. It holds only what is not in the document: the old bytes when done, the new ones when undone. */
export interface Step {
  /** Ascending. Making them undoes the step if it is done, and redoes it if not. */
  exchanges: readonly Exchange[];
  /** A later edit overtook its undo, so the editor has forgotten it. It goes along with its neighbours. */
  isOrphan?: boolean;
}

/** A document's tree, and the steps that lead to its other states. */
export class History {
  private done: Step[] = [];
  private undone: Step[] = [];
  private first: object = {};
  private joinKey?: string;
  /** The steps that have taken bytes out of the document since this set was last emptied. */
  readonly touched = new Set<Step>();

  /** Whoever sets `tree` must keep its bytes the same, or use `restart`. */
  constructor(public tree: Tree) {}

  /** Stands for the present state, and comes back with it. Call `seal` before keeping it. */
  get state(): object {
    return this.done.at(-1) ?? this.first;
  }

  /** There is no new step if the edit has the last one's `joinKey` and touches its bytes. */
  apply(exchanges: readonly Exchange[], joinKey?: string): { readonly change: Change; readonly step?: Step } {
    const last = this.done.at(-1);
    const mayJoin = last && joinKey !== undefined && joinKey === this.joinKey;
    const joined = mayJoin && joinExchanges(this.tree, last.exchanges, exchanges);
    const step = { exchanges };
    const change = this.toggle(step);
    this.dropUndone();
    this.joinKey = joinKey;
    if (!joined) {
      this.done.push(step);
      return { change, step };
    }
    this.touched.delete(step);
    last.exchanges = [joined];
    return { change };
  }

  /** The next edit starts a step of its own. */
  seal(): void {
    this.joinKey = undefined;
  }

  /** Gives each change as it is made. There is none unless `step` is next in line, orphans aside. */
  *travel(direction: 'undo' | 'redo', step: Step): Generator<Change> {
    const [from, to] = direction === 'undo' ? [this.done, this.undone] : [this.undone, this.done];
    const index = from.findLastIndex((other) => other === step || !other.isOrphan);
    if (from[index] !== step) step.isOrphan = true;
    else while (from.length > index) yield this.move(from, to);
  }

  /** Goes to `state` and forgets the steps after it. False if no steps lead there. */
  returnTo(state: object): boolean {
    const isAhead = this.undone.some((step) => step === state);
    if (!isAhead && state !== this.first && !this.done.some((step) => step === state)) return false;
    const [from, to] = isAhead ? [this.undone, this.done] : [this.done, this.undone];
    while (this.state !== state) this.move(from, to);
    this.dropUndone();
    return true;
  }

  /** Forgets every step and state. */
  restart(tree: Tree): void {
    this.tree = tree;
    this.done = [];
    this.undone = [];
    this.first = {};
    this.touched.clear();
  }

  private move(from: Step[], to: Step[]): Change {
    const [step] = from.splice(-1);
    this.seal();
    to.push(step);
    return this.toggle(step);
  }

  private toggle(step: Step): Change {
    const { exchanges } = step;
    const before = this.tree;
    const change = exchanges.map(({ range, tree }) => ({ range, length: treeSize(tree) }));
    this.tree = exchanges.reduceRight((whole, { range, tree }) => replace(whole, range, tree), before);
    step.exchanges = newRanges(change).map((range, i) => ({ range, tree: slice(before, exchanges[i].range) }));
    this.touched.add(step);
    return change;
  }

  private dropUndone(): void {
    for (const step of this.undone.splice(0)) this.touched.delete(step);
  }
}

/** One exchange that undoes `edit`, which is about to be made on `tree`, and then does `undo`. */
function joinExchanges(tree: Tree, undo: readonly Exchange[], edit: readonly Exchange[]): Exchange | undefined {
  if (undo.length !== 1 || edit.length !== 1) return undefined;
  const [{ range: earlier, tree: old }] = undo;
  const [{ range, tree: content }] = edit;
  if (range.start > earlier.end || range.end < earlier.start) return undefined;
  const start = Math.min(earlier.start, range.start);
  const end = Math.max(earlier.end, range.end);
  return {
    range: { start, end: end - range.end + range.start + treeSize(content) },
    tree: concat(concat(slice(tree, { start, end: earlier.start }), old), slice(tree, { start: earlier.end, end })),
  };
}
