import { InputError } from '../../errors';
import { membersOf } from '../../types/members';
import type { Bits, ByteOrder, FixedType, RecordType, Type } from '../../types/type';
import { isVariable, type RunType, type StreamType } from '../../types/variable';
import { meaningsIn } from '../../values/names';
import { parsePath, pathText, resolvePath, type PathStep } from '../../values/path';
import { pickedType } from '../../values/pick';
import { orderOf } from '../../values/scope';
import { isEmpty, type MemberShape, type Part, type RecordShape, type Shape } from './shape';

/** What a format makes of a type. */
export interface Shaping {
  /** Members that hold no value. */
  readonly keepsEmpty?: boolean;
  /** In structs whose members lie one after another. */
  readonly keepsPadding?: boolean;
  /** Arrays of wide characters are text, and not lists of numbers. */
  readonly wideText?: boolean;
}

/** One path gives its value; several give a record that is named by them. Throws if a path names nothing. */
export function shapeOf(type: Type, paths: readonly string[], order: ByteOrder, shaping: Shaping): Part {
  const shaper = new Shaper(order, shaping);
  const names = new Set<string>();
  const members = (paths.length > 0 ? paths : ['']).map((path) => {
    pickedType(type, path);
    const steps = parsePath(path);
    const name = pathText(steps);
    if (names.has(name)) throw new InputError(`"${name}" is selected twice, and names must differ in this format.`);
    names.add(name);
    const part = shaper.pick(type, steps);
    if (isEmpty(part.shape))
      throw new InputError(`${name || type.name} holds no values, so there is nothing to export.`);
    return { ...part, name: name || 'value' };
  });
  return members.length === 1 ? members[0] : { offset: 0, shape: { kind: 'record', members } };
}

class Shaper {
  private readonly wholes = new Map<Type, Shape>();

  constructor(
    private readonly order: ByteOrder,
    private readonly shaping: Shaping,
  ) {}

  pick(type: Type, steps: readonly PathStep[]): Part {
    const step = steps.at(0);
    if (!step) return { offset: 0, shape: this.whole(type) };
    if (!isVariable(type)) {
      const { field, slices } = resolvePath(type, pathText(steps), [...steps]);
      const value = this.field(field.type, field.offset, field.bits);
      return slices.reduceRight((item, slice) => ({ offset: 0, shape: { kind: 'list', ...slice, item } }), value);
    }
    if (type.kind === 'run') return { offset: 0, shape: this.run(type, step, steps.slice(1)) };
    if (type.kind !== 'stream' || step.kind !== 'member') throw new RangeError(`${type.name} has no such part.`);
    return { offset: 0, shape: { kind: 'stream', type, body: this.member(type, step.name, steps.slice(1)) } };
  }

  private field(type: Type, offset: number, bits: Bits | undefined): Part {
    if (!bits || type.kind !== 'scalar') return { offset, shape: this.whole(type) };
    const own = { offset: bits.offset % 8, width: bits.width };
    const order = orderOf(type, this.order);
    return { offset: Math.floor(bits.offset / 8), shape: { kind: 'number', type, order, bits: own } };
  }

  private whole(type: Type): Shape {
    if (!this.wholes.has(type)) this.wholes.set(type, this.make(type));
    return this.wholes.get(type)!;
  }

  private make(type: Type): Shape {
    switch (type.kind) {
      case 'scalar':
        return { kind: 'number', type, order: orderOf(type, this.order) };
      case 'opaque':
        return { kind: 'opaque', type };
      case 'varint':
        return { kind: 'varint', type };
      case 'string':
        return { kind: 'text', size: type, unit: 1, order: this.order, endsAtNul: false };
      case 'array': {
        const { count, element, size } = type;
        return this.text(element, size) ?? { kind: 'list', count, stride: element.size, item: this.pick(element, []) };
      }
      case 'run':
        return (type.until ? undefined : this.text(type.element, type)) ?? this.run(type, { kind: 'slice' }, []);
      case 'record':
        return this.record(type);
      case 'stream':
        return this.stream(type);
    }
  }

  private text(element: Type, size: number | RunType): Shape | undefined {
    if (element.kind !== 'scalar' || element.meaning !== 'char') return undefined;
    if (element.size > 1 && !this.shaping.wideText) return undefined;
    return { kind: 'text', size, element, unit: element.size, order: orderOf(element, this.order), endsAtNul: true };
  }

  private record(type: RecordType): Shape {
    const members = membersOf(type)
      .map((field) => ({ field, name: field.name, ...this.field(field.type, field.offset, field.bits) }))
      .filter(({ shape }) => this.shaping.keepsEmpty ?? !isEmpty(shape));
    if (!this.shaping.keepsPadding || members.length === 0) return { kind: 'record', members };
    const padded: RecordShape['members'][number][] = [];
    let end = 0;
    const padTo = (next: number) => {
      if (next > end) padded.push({ name: '', offset: end, shape: padding(type, next - end) });
    };
    for (const member of members.toSorted((a, b) => a.offset - b.offset)) {
      if (member.field.bits || member.offset < end) return { kind: 'record', members };
      padTo(member.offset);
      padded.push(member);
      end = member.offset + member.field.type.size;
    }
    padTo(type.size);
    return { kind: 'record', members: padded };
  }

  private stream(type: StreamType): Shape {
    const members: RecordShape['members'][number][] = [];
    const shape: Shape = { kind: 'stream', type, body: { kind: 'record', members } };
    // Known before its members are, since one of them may be this again.
    this.wholes.set(type, shape);
    for (const name of meaningsIn(type).keys()) {
      const member = this.member(type, name, []);
      const isKept = this.shaping.keepsEmpty ?? !member.choices.every((choice) => isEmpty(choice.shape));
      if (isKept) members.push({ name, offset: 0, shape: member });
    }
    return shape;
  }

  private member(type: StreamType, name: string, rest: readonly PathStep[]): MemberShape {
    const meanings = meaningsIn(type).get(name)!;
    const choices = meanings.map(({ index, field }) => {
      const member = type.members[index!];
      if (field) return { index: index!, member, ...this.pick(member.type, [{ kind: 'member', name }, ...rest]) };
      const part = member.bits ? this.field(member.type, 0, member.bits) : this.pick(member.type, rest);
      return { index: index!, member, ...part };
    });
    return { kind: 'member', name, choices };
  }

  private run(type: RunType, step: PathStep, rest: readonly PathStep[]): Shape {
    const item = this.pick(type.element, rest);
    if (step.kind === 'index') return { kind: 'run', type, from: step.index, to: step.index + 1, single: true, item };
    const { start = 0, end } = step.kind === 'slice' ? step : {};
    return { kind: 'run', type, from: start, to: end, single: false, item };
  }
}

function padding(type: FixedType, size: number): Shape {
  return { kind: 'opaque', type: { kind: 'opaque', name: type.name, size, align: 1 } };
}
