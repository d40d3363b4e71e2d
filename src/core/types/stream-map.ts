import { plural } from '../wording';
import type { Type } from './type';
import { isVariable, type StreamMember, type StreamType } from './variable';

/** A member of a stream, with what is known of it without the data. */
export interface StreamRow {
  readonly member: StreamMember;
  readonly firstBit?: number;
  readonly bytes?: number;
  /** In bytes, or `8:3` for a bit-field. */
  readonly offset?: string;
  /** In bytes, or `5 bits`. */
  readonly size?: string;
  /** As they were written: `when(version >= 2)`. */
  readonly rules: readonly string[];
}

/** Which of the two kinds of struct a type is. */
export const STREAM_FACTS = 'a stream of separate writes, with no padding';
export const COMPILED_FACTS = 'laid out as the compiler does';

/** Offsets are known up to the first member whose size or presence is in the data. */
export function mapStream(stream: StreamType): StreamRow[] {
  let start: number | undefined = 0;
  let next: number | undefined = 0;
  return stream.members.map((member) => {
    const { bits, at, when } = member;
    const bytes = knownSize(member);
    if (!bits?.sharesUnit) start = at ? undefined : (member.offset ?? next);
    if (!at) next = start === undefined || bytes === undefined || when ? undefined : start + bytes;
    const offset = start !== undefined && bits ? `${start + Math.floor(bits.offset / 8)}:${bits.offset % 8}` : start;
    const size = bits ? plural(bits.width, 'bit') : bytes;
    const firstBit = start === undefined ? undefined : start * 8 + (bits?.offset ?? 0);
    return { member, firstBit, bytes, offset: offset?.toString(), size: size?.toString(), rules: rulesOf(member) };
  });
}

/** How a compiled struct goes on past its size: `data is counted by n`. */
export function tailText({ members }: StreamType): string {
  const [tail] = members.slice(-1);
  const count = tail.type.kind === 'run' ? tail.type.count : undefined;
  if (tail.type.kind !== 'run') return `${tail.name} ends in an array without a size`;
  return `${tail.name} ${count ? `is counted by ${count.text}` : 'runs to the end of the range'}`;
}

/** What an array of any rank, or of any length, is made of; any other type itself. */
export function elementIn(type: Type): Type {
  return type.kind === 'array' || type.kind === 'run' ? elementIn(type.element) : type;
}

function knownSize({ size, type }: StreamMember): number | undefined {
  if (size) return size.formula.op === 'constant' ? Number(size.formula.value) : undefined;
  return isVariable(type) ? undefined : type.size;
}

function rulesOf({ when, at, size, expect, type }: StreamMember): string[] {
  const run = type.kind === 'run' ? type : undefined;
  // Any other count is in the type's name.
  const counted_by = run?.count && !run.name.includes(`[${run.count.text}]`) ? run.count : undefined;
  const rules = Object.entries({ when, at, size, counted_by, until: run?.until, expect });
  const endless = run && !run.count && !run.until && !size;
  return [
    ...rules.flatMap(([word, rule]) => (rule ? `${word}(${rule.text})` : [])),
    ...(endless ? ['to the end'] : []),
  ];
}
