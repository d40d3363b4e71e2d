import type { ArrayType, FixedType, Type } from '../types/type';
import { isVariable, type RunType } from '../types/variable';
import { formatCount, plural } from '../wording';
import { compileAmount, compileRule } from './formula';
import { tooLong } from './leaves';
import { measure, type Measure } from './measure';
import { noteSize } from './measure-stream';
import { WAITING, type Reader } from './reader';
import { scopeOf, type Place, type Scope } from './scope';
import { markBefore } from './sparse-index';
import { stopAt, Stopped, under } from './stop';
import { hasExpect, isRectangular, perObject } from './traits';

/** The rows of a matrix with no columns are worth showing, but not without end. */
const MOST_EMPTY_ELEMENTS = 4096;
const SHAPES_KEPT = 1024;

export function arrayOf(element: FixedType, count: number): ArrayType {
  const name = element.name.replace(/(\[\d*\])*$/, (ranks) => `[${count}]${ranks}`);
  return { kind: 'array', name, element, count, size: count * element.size, align: element.align };
}

export function countedRun(element: Type, count: number | undefined): RunType {
  const run: RunType = { kind: 'run', name: `${element.name}[${count ?? ''}]`, element };
  if (count === undefined) return run;
  return { ...run, count: { formula: { op: 'constant', value: BigInt(count) }, text: 'the count' } };
}

/** One run type, compiled. */
export class RunRules {
  readonly rectangular: boolean;
  private readonly counter;
  private readonly until;
  private readonly inner: RunRules | undefined;
  private readonly shapes = new Map<number, ArrayType>();
  private readonly measureElement: Measure;
  /** Whether the element that `step` read last is the one that `until` waits for. */
  ended = false;

  constructor(readonly type: RunType) {
    const { count, until, element } = type;
    this.rectangular = isRectangular(type);
    this.counter = count && compileAmount(count);
    this.until = until && compileRule(until);
    this.inner = element.kind === 'run' ? rulesOf(element) : undefined;
    this.measureElement = measure(element);
  }

  /** Undefined when only reading the elements tells. A rectangular run without a count takes those that fit. */
  count(reader: Reader, start: number, limit: number, scope: Scope | undefined): number | undefined {
    if (this.counter) return this.counter(reader, scope, start);
    if (!this.rectangular) return undefined;
    const { size } = this.element(reader, start, scope);
    if (size === 0) throw stopAt(start, 'its elements take no bytes, so it would never end');
    return Math.max(0, Math.floor((limit - start) / size));
  }

  /** The element of a rectangular run. The same shape is the same object, so that callers can cache by it. */
  element(reader: Reader, start: number, scope: Scope | undefined): FixedType {
    const { inner, type } = this;
    if (!isVariable(type.element)) return type.element;
    if (!inner?.counter) throw new RangeError(`${type.name} is not rectangular.`);
    return inner.shape(inner.element(reader, start, scope), inner.counter(reader, scope, start));
  }

  shape(element: FixedType, count: number): ArrayType {
    let shape = this.shapes.get(count);
    if (shape?.element === element) return shape;
    if (this.shapes.size >= SHAPES_KEPT) this.shapes.clear();
    this.shapes.set(count, (shape = arrayOf(element, count)));
    return shape;
  }

  /** Whether there is an element number `index`, which would start at `position`. */
  goesOn(index: number, count: number | undefined, position: number, limit: number): boolean {
    return count === undefined ? this.until !== undefined || position < limit : index < count;
  }

  /** Measures one element of `count`, and sets `ended`. */
  step(reader: Reader, start: number, limit: number, scope: Scope | undefined, count: number | undefined): number {
    const { element } = this.type;
    const end = this.measureElement(reader, start, limit, scope);
    const { lastScope } = reader;
    let ended = false;
    if (this.until) {
      const record = element.kind === 'record' ? scopeOf(element, start, scope) : scope;
      const outer = reader.element;
      reader.element = { type: element, start, limit, scope };
      ended = this.until(reader, element.kind === 'stream' ? lastScope : record, start) !== 0;
      reader.element = outer;
      reader.lastScope = lastScope;
    }
    if (end === start && !ended) checkEmpty(start, count);
    noteSize(reader, start, end);
    this.ended = ended;
    return end;
  }

  /** `error`, which element `index` gave, as seen from the run. */
  blame(
    error: unknown,
    reader: Reader,
    index: number,
    count: number | undefined,
    start: number,
    limit: number,
  ): unknown {
    if (!(error instanceof Stopped && error.stop.truncated && start >= limit)) return under(`[${index}]`, error);
    const { count: rule, until } = this.type;
    const cause = count === undefined ? `no element has ${until?.text}` : `${rule?.text} is ${formatCount(count)}`;
    const reason = `${cause}, and ${reader.nameOfEnd(limit)} ends after ${plural(index, 'element')}`;
    return under(`[${index}]`, stopAt(start, reason, true));
  }
}

export const rulesOf = perObject((type: RunType) => new RunRules(type));

function checkEmpty(start: number, count: number | undefined): void {
  if (count === undefined) throw stopAt(start, 'the element takes no bytes, so the array would never end');
  if (count <= MOST_EMPTY_ELEMENTS) return;
  const limit = formatCount(MOST_EMPTY_ELEMENTS);
  throw stopAt(start, `${formatCount(count)} elements take no bytes, and the limit for such is ${limit}`);
}

export function measureRun(type: RunType): Measure {
  const rules = rulesOf(type);
  if (!rules.rectangular || hasExpect(type)) return measureEach(rules);
  return (reader, start, limit, scope) => {
    const element = rules.element(reader, start, scope);
    const count = rules.count(reader, start, limit, scope)!;
    if (element.size === 0) checkEmpty(start, count);
    if (count === 0 || count * element.size <= limit - start) return start + count * element.size;
    throw tooLong(reader, start, BigInt(count) * exactSize(element), limit, arrayOf(element, count).name);
  };
}

function exactSize(type: FixedType): bigint {
  return type.kind === 'array' ? BigInt(type.count) * exactSize(type.element) : BigInt(type.size);
}

function measureEach(rules: RunRules): Measure {
  const { type } = rules;
  return (reader, start, limit, scope) => {
    const { index } = reader;
    let progress = index.find(type, start, limit, scope);
    if (progress?.done) return progress.position;
    if (progress?.stop) throw new Stopped(progress.stop);
    const total = rules.count(reader, start, limit, scope);
    let position = progress?.position ?? start;
    let count = progress?.count ?? 0;
    let marked = progress?.marks.at(-1) ?? start;
    try {
      for (let ended = false; !ended && rules.goesOn(count, total, position, limit); count++) {
        if (position - start > reader.reach) throw WAITING;
        if (position - marked >= index.spacing) {
          progress ??= index.track(type, start, limit, scope);
          index.mark(index.keep(progress), count, (marked = position));
        }
        position = rules.step(reader, position, limit, scope, total);
        ended = rules.ended;
      }
    } catch (thrown) {
      const error = rules.blame(thrown, reader, count, total, position, limit);
      progress ??= index.track(type, start, limit, scope);
      index.keep(Object.assign(progress, { position, count, stop: error instanceof Stopped ? error.stop : undefined }));
      throw error;
    }
    if (position - start >= index.spacing) progress ??= index.track(type, start, limit, scope);
    if (progress) Object.assign(progress, { position, count, done: true });
    return position;
  };
}

/** Element `wanted` of the run at `place`, for a formula. */
export function elementOf(reader: Reader, type: RunType, { start, limit, scope }: Place, wanted: number): Place {
  const rules = rulesOf(type);
  const progress = rules.rectangular ? undefined : reader.index.track(type, start, limit, scope);
  measure(type)(reader, start, limit, scope);
  const count = progress?.count ?? rules.count(reader, start, limit, scope)!;
  if (wanted >= count) throw stopAt(start, `${type.name} has ${plural(count, 'element')}, and no [${wanted}]`);
  if (!progress) {
    const element = rules.element(reader, start, scope);
    return { type: element, start: start + wanted * element.size, limit, scope };
  }
  const at = markBefore(progress, 'index', wanted);
  for (; at.index < wanted; at.index++) at.start = measure(type.element)(reader, at.start, limit, scope);
  return { type: type.element, start: at.start, limit, scope };
}
