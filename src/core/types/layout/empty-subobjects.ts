import { LayoutTooComplex, type RecordLayout, type Subobject } from './record-plan';

/** For one class. Each level of inheritance can double the number of empty objects. */
const MAX_VISITS = 200_000;

/** The empty objects inside a class being laid out. Two of one type never share an address. */
export class EmptySubobjects {
  /** The bases and members so far that are, or hold, an empty class. */
  readonly placed: Subobject[] = [];
  /** For each of those, the end of the furthest up to it. */
  private readonly ends: number[] = [];
  private visits = 0;

  private readonly overlapping: Subobject[] = [];

  /** From byte `horizon` on, only the members that may overlap are in the way. */
  constructor(private readonly horizon = Infinity) {}

  /** Claims the place, unless an empty object inside would meet another of its type. */
  tryPlace(record: RecordLayout | undefined, offset: number, elements = 1, overlaps = false): boolean {
    if (holdsEmpty(record) && offset < this.end) {
      for (const [empty, at] of this.within([{ record, offset, elements }], offset, this.end)) {
        const others = at < this.horizon ? this.reaching(at) : this.overlapping;
        for (const [other] of this.within(others, at, at + 1)) if (other === empty) return false;
      }
    }
    this.add(record, offset, elements);
    if (overlaps && holdsEmpty(record)) this.overlapping.push({ record, offset, elements });
    return true;
  }

  /** Claims the place whatever is there, as a member of a union does. */
  add(record: RecordLayout | undefined, offset: number, elements = 1): void {
    if (!holdsEmpty(record) || elements === 0) return;
    this.placed.push({ record, offset, elements });
    // Under MSVC an empty base may sit just past the last byte of its class.
    this.ends.push(Math.max(this.end, offset + record.size * elements + 1));
  }

  private get end(): number {
    return this.ends.at(-1) ?? 0;
  }

  /** The last parts placed, among which are all that cover the byte. */
  private reaching(at: number): Subobject[] {
    let first = this.placed.length;
    while (first > 0 && this.ends[first - 1] > at) first--;
    return this.placed.slice(first);
  }

  /** The empty objects that start in bytes [start, end), each with its address. */
  private *within(
    parts: readonly Subobject[],
    start: number,
    end: number,
    origin = 0,
  ): Generator<[RecordLayout, number]> {
    for (const { record, offset, elements } of parts) {
      this.visit();
      const first = Math.max(0, Math.floor((start - origin - offset - 1) / record.size));
      for (let i = first; i < elements; i++) {
        const at = origin + offset + i * record.size;
        if (at >= end) break;
        this.visit();
        if (record.traits.empty && at >= start) yield [record, at];
        yield* this.within(record.emptyParts, start, end, at);
      }
    }
  }

  private visit(): void {
    if (++this.visits > MAX_VISITS) throw new LayoutTooComplex('it has too many overlapping empty classes');
  }
}

function holdsEmpty(record: RecordLayout | undefined): record is RecordLayout {
  return !!record && record.size > 0 && (record.traits.empty || record.emptyParts.length > 0);
}
