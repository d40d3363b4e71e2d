import { mapOffset, type Change } from '../core/bytes/change';
import { overlaps, type Range } from '../core/bytes/range';
import { InputError, messageOf } from '../core/errors';
import type { Type } from '../core/types/type';
import { isVariable } from '../core/types/variable';
import { formatOffset } from '../core/wording';
import type { AppliedType, TypeChoice } from '../protocol';
import type { PlacedChoice } from './saved-views';

/** `type` is absent until the header has given one. */
interface Entry extends PlacedChoice {
  readonly id: number;
  readonly type?: Type;
  readonly stale?: string;
}

/** A type that is remembered for the file and cannot be shown for now. */
export interface Unresolved {
  readonly id: number;
  readonly choice: TypeChoice;
  readonly reason: string;
}

/** What a file that describes itself says of its data. */
export interface Described extends PlacedChoice {
  readonly type: Type;
}

type LayOut = (choice: TypeChoice, known?: Type) => Promise<Type | Described>;

export interface TypeListener {
  /** What there is to show has changed. */
  changed(): void;
  /** The user has changed what there is to remember. */
  save(placed: readonly PlacedChoice[]): void;
}

/** The types that are applied to one document, the oldest first. */
export class AppliedTypes {
  private entries: Entry[];
  private nextId = 1;
  /** The number of changes that the user has made. */
  private commits = 0;
  private resolving: Promise<unknown> = Promise.resolve();

  /** Nothing of `initial` is shown before `resolve`. */
  constructor(
    initial: readonly PlacedChoice[],
    private readonly listener: TypeListener,
  ) {
    this.entries = initial.map(({ choice, placement }) => ({ id: this.nextId++, choice, placement }));
  }

  /** No two overlap: each ends where the next starts, and grows again when that one moves or goes. */
  get applied(): AppliedType[] {
    const shown = this.entries.filter((entry): entry is AppliedType => entry.type !== undefined);
    const starts = shown.map(({ placement }) => placement.start);
    return shown.map((entry) => {
      const end = Math.min(...starts.filter((start) => start > entry.placement.start));
      return end < reachOf(entry) ? { ...entry, placement: { ...entry.placement, end } } : entry;
    });
  }

  /** Also of the types that cannot be shown. */
  get choices(): TypeChoice[] {
    return this.entries.map(({ choice }) => choice);
  }

  get placed(): PlacedChoice[] {
    return this.entries.map(({ choice, placement }) => ({ choice, placement }));
  }

  /** Keeps each type on its bytes through an edit. A count stays as it is. */
  move(change: Change): void {
    this.place(({ placement }) => {
      const start = mapOffset(change, placement.start);
      const end = placement.end === undefined ? undefined : Math.max(start, mapOffset(change, placement.end, 'before'));
      return start === placement.start && end === placement.end
        ? placement
        : { ...placement, start, ...(end !== undefined && { end }) };
    });
  }

  /** Gives the way back to the present places, which does nothing once the user has changed a type. */
  mark(): () => void {
    const { commits, entries } = this;
    return () => {
      if (commits === this.commits)
        this.place((entry) => (entries.find(({ id }) => id === entry.id) ?? entry).placement);
    };
  }

  /** Moves the types that `placed` also has to their places there. */
  putBack(placed: readonly PlacedChoice[]): void {
    const left = [...placed];
    this.place(({ choice, placement }) => {
      const index = left.findIndex(
        (old) => old.choice.spelling === choice.spelling && old.choice.header === choice.header,
      );
      return index < 0 || choice.format ? placement : left.splice(index, 1)[0].placement;
    });
  }

  /** Adds a type in place of those that cannot make room for it, or that hold bytes of `cleared`. Returns its id. */
  add(added: Omit<AppliedType, 'id'>, cleared?: Range): number {
    const entry = { ...added, id: this.nextId++ };
    const { start, count, end } = entry.placement;
    const taken = cleared ?? (count === undefined && end !== undefined ? { start, end } : heldRange(entry));
    this.commit([...this.entries.filter((other) => !overlaps(heldRange(other), taken)), entry]);
    return entry.id;
  }

  /** Gives an applied type another element, or another place. Throws if a neighbour cannot make room. */
  change(id: number, change: Partial<Omit<AppliedType, 'id'>>): void {
    const before = this.entries.find((entry) => entry.id === id);
    if (!before) return;
    const { end, ...place } = change.placement ?? before.placement;
    // An end that only a neighbour has set must not outlast the neighbour.
    const kept = end === this.applied.find((entry) => entry.id === id)?.placement.end ? before.placement.end : end;
    const placement = { ...place, ...(kept !== undefined && { end: kept }) };
    const after = { ...before, ...(change.type && { stale: undefined }), ...change, placement };
    const blocking = this.applied.find((other) => other.id !== id && overlaps(heldRange(other), heldRange(after)));
    if (blocking) {
      throw new InputError(
        `${after.choice.spelling} at ${formatOffset(placement.start)} would overlap ${blocking.type.name} at ` +
          `${formatOffset(blocking.placement.start)}. Move, shorten or remove that first.`,
      );
    }
    this.commit(this.entries.map((entry) => (entry === before ? after : entry)));
  }

  remove(id: number): void {
    this.commit(this.entries.filter((entry) => entry.id !== id));
  }

  /** Lays out every type afresh. One that fails keeps its last layout as stale or, having none, waits hidden. */
  resolve(layOut: LayOut): Promise<Unresolved[]> {
    // One after the other, so that an older answer cannot overwrite a newer one.
    const pass = this.resolving.then(() => this.layOutEach(layOut));
    this.resolving = pass;
    return pass;
  }

  private async layOutEach(layOut: LayOut): Promise<Unresolved[]> {
    const unresolved: Unresolved[] = [];
    for (const { id, choice, type: known } of this.entries) {
      let laid: Type | Described | undefined;
      let reason: string | undefined;
      try {
        laid = await layOut(choice, known);
      } catch (error) {
        reason = messageOf(error);
      }
      // The user may have changed or removed it meanwhile.
      const entry = this.entries.find((other) => other.id === id && other.choice === choice);
      if (!entry) continue;
      const fresh = laid && 'placement' in laid ? laid : { type: laid ?? entry.type };
      const { type } = fresh;
      if (!type && reason !== undefined) unresolved.push({ id, choice, reason });
      if (!type || (!('placement' in fresh) && type === entry.type && reason === entry.stale)) continue;
      this.entries = this.entries.map((other) => (other === entry ? { ...entry, ...fresh, stale: reason } : other));
      this.listener.changed();
    }
    return unresolved;
  }

  private place(placeOf: (entry: Entry) => Entry['placement']): void {
    const places = this.entries.map(placeOf);
    if (this.entries.every(({ placement }, i) => placement === places[i])) return;
    this.entries = this.entries.map((entry, i) => ({ ...entry, placement: places[i] }));
    this.listener.changed();
  }

  private commit(entries: Entry[]): void {
    this.commits++;
    this.entries = entries;
    this.listener.changed();
    this.listener.save(entries);
  }
}

/** The bytes that a type cannot give up to a neighbour: its counted elements, or else its first. */
export function heldRange({ type, placement: { start, count = 1, end = Infinity } }: Omit<Entry, 'id'>): Range {
  const size = !type || isVariable(type) ? 0 : type.size;
  return { start, end: Math.max(start + 1, Math.min(end, start + count * size)) };
}

/** Where a type would end if it had no neighbour and the file no end. */
function reachOf(entry: AppliedType): number {
  const { count, end = Infinity } = entry.placement;
  return count === undefined || isVariable(entry.type) ? end : heldRange(entry).end;
}
