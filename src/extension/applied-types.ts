import { overlaps, type Range } from '../core/bytes/range';
import { messageOf } from '../core/errors';
import type { FixedType } from '../core/types/type';
import type { AppliedType, TypeChoice } from '../protocol';
import type { PlacedChoice } from './saved-views';

/** `type` is absent until the header has given one. */
interface Entry extends PlacedChoice {
  readonly id: number;
  readonly type?: FixedType;
  readonly stale?: string;
}

/** A type that is remembered for the file and cannot be shown for now. */
export interface Unresolved {
  readonly id: number;
  readonly choice: TypeChoice;
  readonly reason: string;
}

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

  /** Nothing of `initial` is shown before `resolve`. */
  constructor(
    initial: readonly PlacedChoice[],
    private readonly listener: TypeListener,
  ) {
    this.entries = initial.map(({ choice, placement }) => ({ id: this.nextId++, choice, placement }));
  }

  get applied(): AppliedType[] {
    return this.entries.filter((entry): entry is AppliedType => entry.type !== undefined);
  }

  /** Also of the types that cannot be shown. */
  get choices(): TypeChoice[] {
    return this.entries.map(({ choice }) => choice);
  }

  /** Adds a type in place of those that it overlaps, and returns its id. */
  add(added: Omit<AppliedType, 'id'>): number {
    const entry = { ...added, id: this.nextId++ };
    this.commit([...this.entries.filter((other) => !overlaps(claimOf(other), claimOf(entry))), entry]);
    return entry.id;
  }

  /** Gives an applied type another element, or another place. Its neighbours stay. */
  change(id: number, change: Partial<Omit<AppliedType, 'id'>>): void {
    const fresh = change.type && { stale: undefined };
    this.commit(this.entries.map((entry) => (entry.id === id ? { ...entry, ...fresh, ...change } : entry)));
  }

  remove(id: number): void {
    this.commit(this.entries.filter((entry) => entry.id !== id));
  }

  /** Lays out every type afresh. One that fails keeps its last layout as stale or, having none, waits hidden. */
  async resolve(layOut: (choice: TypeChoice, known?: FixedType) => Promise<FixedType>): Promise<Unresolved[]> {
    const unresolved: Unresolved[] = [];
    for (const { id, choice, type: known } of this.entries) {
      let laid: FixedType | undefined;
      let reason: string | undefined;
      try {
        laid = await layOut(choice, known);
      } catch (error) {
        reason = messageOf(error);
      }
      // The user may have changed or removed it meanwhile.
      const entry = this.entries.find((other) => other.id === id && other.choice === choice);
      if (!entry) continue;
      const type = laid ?? entry.type;
      if (!type && reason !== undefined) unresolved.push({ id, choice, reason });
      if (!type || (type === entry.type && reason === entry.stale)) continue;
      this.entries = this.entries.map((other) => (other === entry ? { ...entry, type, stale: reason } : other));
      this.listener.changed();
    }
    return unresolved;
  }

  private commit(entries: Entry[]): void {
    this.entries = entries;
    this.listener.changed();
    this.listener.save(entries);
  }
}

/** The bytes that a type takes or would take as the file grows: at least its first. */
function claimOf({ type, placement: { start, count, end = Infinity } }: Entry): Range {
  const counted = count === undefined ? Infinity : start + count * (type?.size ?? 0);
  return { start, end: Math.max(start + 1, Math.min(end, counted)) };
}
