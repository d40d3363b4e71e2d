import { isVariable, type StreamMember, type StreamType } from '../types/variable';
import { formatCount, formatOffset } from '../wording';
import { compileAmount, compileExpect, compileRule, type Evaluator } from './formula';
import { fit } from './leaves';
import { measure, type Measure } from './measure';
import { WAITING, type Reader } from './reader';
import { ABSENT, scopeOf, type Scope } from './scope';
import { stopAt, Stopped, under } from './stop';
import { perObject } from './traits';

export const DEEPEST = 200;
const MOST_IDLE = 100_000;
/** How many more offsets than the range has bytes may be followed. */
const SPARE_OFFSETS = 100_000;

/** One member of a stream, compiled. */
interface Step {
  readonly member: StreamMember;
  readonly measure: Measure;
  readonly when: Evaluator | undefined;
  readonly at: Evaluator<number> | undefined;
  readonly size: Evaluator<number> | undefined;
  readonly expect: ReturnType<typeof compileExpect> | undefined;
}

export const stepsOf = perObject(({ members }: StreamType) =>
  members.map((member): Step => {
    const { type, bits, offset, when, at, size, expect } = member;
    // In a packed struct, a bit-field's unit may reach past the struct's end.
    const bytes = bits && offset !== undefined ? Math.ceil((bits.offset + bits.width) / 8) : undefined;
    return {
      member,
      measure: bytes ? (reader, start, limit) => fit(reader, start, bytes, limit, type.name) : measure(type),
      when: when && compileRule(when),
      at: at && compileAmount(at),
      size: size && compileAmount(size),
      expect: expect && compileExpect(expect),
    };
  }),
);

/** Where the next member of `scope` starts, when the last one ended at `position`; or `ABSENT`. */
export function startOf(step: Step, reader: Reader, scope: Scope, position: number): number {
  const { offset, bits } = step.member;
  if (step.when && !step.when(reader, scope, position)) return ABSENT;
  if (step.at) return reader.room.start + step.at(reader, scope, position);
  if (offset !== undefined) return scope.start + offset;
  return bits?.sharesUnit ? scope.marks[scope.marks.length - 2] : position;
}

export function measureStream(type: StreamType): Measure {
  // Compiled at the first use, because a stream may contain itself.
  let steps: readonly Step[] | undefined;
  return (reader, start, limit, outer) => {
    steps ??= stepsOf(type);
    const { index } = reader;
    let progress = index.find(type, start, limit, outer);
    if (progress?.stop) throw new Stopped(progress.stop);
    const scope = scopeOf(type, start, outer, progress?.marks);
    let position = progress?.position ?? start;
    const { marks } = scope;
    let step: Step | undefined;
    try {
      const recurs = outer !== undefined && checkNesting(scope);
      while (marks.length < 2 * steps.length) {
        if (recurs && position - start > reader.reach) throw WAITING;
        step = steps[marks.length / 2];
        position = readMember(step, reader, scope, position, limit);
      }
      step = undefined;
      if (type.compiled) position = Math.max(position, Math.min(limit, start + type.compiled.size));
      noteSize(reader, start, position);
    } catch (thrown) {
      const error = under(step?.member.name ? `.${step.member.name}` : '', thrown);
      progress ??= index.track(type, start, limit, outer);
      index.keep(Object.assign(progress, { position, marks, stop: error instanceof Stopped ? error.stop : undefined }));
      throw error;
    }
    if (position - start >= index.spacing) progress ??= index.track(type, start, limit, outer);
    if (progress) Object.assign(progress, { position, marks, done: true });
    reader.lastScope = scope;
    return position;
  };
}

/** Adds the member to `scope`, and returns where the next one starts. */
function readMember(step: Step, reader: Reader, scope: Scope, position: number, outerLimit: number): number {
  const { type, bits, size } = step.member;
  const start = startOf(step, reader, scope, position);
  if (start === ABSENT) {
    scope.marks.push(ABSENT, ABSENT);
    return position;
  }
  let limit = step.at ? reader.room.end : outerLimit;
  let end = position;
  if (step.size) {
    const bytes = step.size(reader, scope, position);
    // A member that lies elsewhere may be cut short without harm to those that follow it here.
    if (step.at && !reader.thorough) limit = Math.min(limit, start + bytes);
    else end = limit = fit(reader, start, bytes, limit, `its size (${size?.text})`);
  }
  if (step.at && reader.thorough) follow(reader, start, limit);
  if (!step.at && !step.size) end = step.measure(reader, start, limit, scope);
  else if (reader.thorough) measureDetached(step, reader, start, limit, scope);
  step.expect?.(reader, { type, start, limit, scope: isVariable(type) ? scope : undefined, bits }, scope);
  scope.marks.push(start, limit);
  return step.at || end < position ? position : end;
}

/** More bytes at the end of the file would not mend a member whose size or place is given. */
function measureDetached(step: Step, reader: Reader, start: number, limit: number, scope: Scope): void {
  try {
    step.measure(reader, start, limit, scope);
  } catch (error) {
    throw error instanceof Stopped ? new Stopped({ ...error.stop, truncated: false }) : error;
  }
}

export function checkInside(reader: Reader, start: number, limit: number): void {
  if (start <= limit) return;
  throw stopAt(start, `it lies past the end of ${reader.nameOfEnd(limit)}, which is at ${formatOffset(limit)}`);
}

function follow(reader: Reader, start: number, limit: number): void {
  checkInside(reader, start, limit);
  reader.source.checkCancelled?.();
  if (++reader.followed > SPARE_OFFSETS + reader.room.end - reader.room.start) {
    throw stopAt(start, 'the offsets lead to the same bytes over and over');
  }
}

/** Whether the struct lies inside another of its type. */
function checkNesting({ type, start, parent, depth }: Scope): boolean {
  if (depth >= DEEPEST) throw stopAt(start, `structs are nested more than ${DEEPEST} deep, which is the limit`);
  let recurs = false;
  for (let outer = parent; outer; outer = outer.parent) {
    if (outer.type !== type) continue;
    if (outer.start === start) throw stopAt(start, `this is a loop: the ${type.name} here contains itself`);
    recurs = true;
  }
  return recurs;
}

/** Every other value moves on through the file, so only these could make reading endless. */
export function noteSize(reader: Reader, start: number, end: number): void {
  if (end > start) reader.idle = 0;
  else if (++reader.idle > MOST_IDLE) {
    reader.idle = 0;
    throw stopAt(start, `more than ${formatCount(MOST_IDLE)} values in a row take no bytes`);
  }
}
