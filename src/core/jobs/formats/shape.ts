import type { TextLayout } from '../../text/leaf-text';
import type { Bits, ByteOrder, OpaqueType, ScalarType } from '../../types/type';
import type { RunType, StreamMember, StreamType, StringType, VarintType } from '../../types/variable';
import { perObject } from '../../values/traits';

/** What is exported of one element, and where it lies. Shapes share parts, and those of a stream may be cyclic. */
export type Shape =
  | NumberShape
  | TextShape
  | OpaqueShape
  | ListShape
  | RecordShape
  | RunShape
  | MemberShape
  | { readonly kind: 'varint'; readonly type: VarintType }
  /** Finds where the members of a stream lie, for the `member` shapes in its `body`. */
  | { readonly kind: 'stream'; readonly type: StreamType; readonly body: Shape };

/** A shape that starts `offset` bytes into what holds it. */
export interface Part {
  readonly offset: number;
  readonly shape: Shape;
}

export interface NumberShape {
  readonly kind: 'number';
  readonly type: ScalarType;
  readonly order: ByteOrder;
  readonly bits?: Bits;
}

export interface TextShape extends TextLayout {
  readonly kind: 'text';
  /** Its length in bytes, or the type that finds it in the data. */
  readonly size: number | StringType | RunType;
  readonly element?: ScalarType;
}

export interface OpaqueShape {
  readonly kind: 'opaque';
  readonly type: OpaqueType;
}

export interface ListShape {
  readonly kind: 'list';
  readonly count: number;
  readonly stride: number;
  readonly item: Part;
}

export interface RecordShape {
  readonly kind: 'record';
  /** Padding, where it is kept, has no name. */
  readonly members: readonly (Part & { readonly name: string })[];
}

/** Elements [from, to) of an array whose length is in the data. */
export interface RunShape {
  readonly kind: 'run';
  readonly type: RunType;
  readonly from: number;
  readonly to?: number;
  /** One element that was picked by its index, and so is no list. */
  readonly single: boolean;
  readonly item: Part;
}

/** Of a stream's members that share a name, the one that is there. */
export interface MemberShape {
  readonly kind: 'member';
  readonly name: string;
  readonly choices: readonly (Part & { readonly index: number; readonly member: StreamMember })[];
}

function innerOf(shape: Shape): readonly Shape[] {
  if (shape.kind === 'list' || shape.kind === 'run') return [shape.item.shape];
  if (shape.kind === 'record') return shape.members.map((member) => member.shape);
  if (shape.kind === 'member') return shape.choices.map((choice) => choice.shape);
  return shape.kind === 'stream' ? [shape.body] : [];
}

/** Whether a member can hold another like itself. `enter` says which shapes the search goes into. */
export function containsItself(member: MemberShape, enter: (shape: Shape) => boolean = () => true): boolean {
  const seen = new Set(innerOf(member));
  for (const shape of seen) if (enter(shape)) for (const inner of innerOf(shape)) seen.add(inner);
  return seen.has(member);
}

export const isEmpty = perObject((shape: Shape): boolean => {
  if (shape.kind === 'list') return shape.count === 0 || isEmpty(shape.item.shape);
  if (shape.kind === 'record') return shape.members.every((member) => isEmpty(member.shape));
  return shape.kind === 'text' ? shape.size === 0 : shape.kind === 'opaque' && shape.type.size === 0;
});

/** No number takes more, with its punctuation, in any format; nor does a byte of text. */
const [NUMBER_OUTPUT, BYTE_OUTPUT] = [128, 12];

/** How many bytes of input a shape reaches over, and a bound of its output. Both are infinite if the data decides. */
export const costOf = perObject((shape: Shape): { span: number; output: number } => {
  if (shape.kind === 'number') {
    const { bits, type } = shape;
    return { span: bits ? Math.ceil((bits.offset + bits.width) / 8) : type.size, output: NUMBER_OUTPUT };
  }
  if (shape.kind === 'list') {
    if (shape.count === 0) return { span: 0, output: NUMBER_OUTPUT };
    const { span, output } = costOf(shape.item.shape);
    return { span: (shape.count - 1) * shape.stride + shape.item.offset + span, output: shape.count * (output + 8) };
  }
  if (shape.kind === 'record') {
    const cost = { span: 0, output: 8 };
    for (const member of shape.members) {
      const { span, output } = costOf(member.shape);
      cost.span = Math.max(cost.span, member.offset + span);
      cost.output += output + BYTE_OUTPUT * (member.name.length + 1);
    }
    return cost;
  }
  const size = shape.kind === 'opaque' ? shape.type.size : shape.kind === 'text' ? shape.size : Infinity;
  const span = typeof size === 'number' ? size : Infinity;
  return { span, output: BYTE_OUTPUT * (span + 2) };
});
