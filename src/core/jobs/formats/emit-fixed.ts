import type { Emit, Punctuation, Style } from './format';
import { LONGEST_STEP, type Output } from './output';
import { costOf, type RecordShape, type Shape } from './shape';

/** The most input that is asked for at once. */
export const LONGEST_SPAN = 16 * 1024;

/** Whether a shape can be written in one step, from bytes that are all at hand. */
export function isSmall(shape: Shape): boolean {
  const { span, output } = costOf(shape);
  return span <= LONGEST_SPAN && output <= LONGEST_STEP;
}

/** What comes before item number `index`. */
export function separator({ between, wrap }: Punctuation, index: number): string {
  return index === 0 ? '' : wrap && index % wrap.every === 0 ? wrap.between : between;
}

/** What comes before each member of a record. */
export function leadsOf({ members }: RecordShape, style: Style): string[] {
  return members.map(({ name }, i) => separator(style.record, i) + (style.key?.(name) ?? ''));
}

/** Compiles a small shape. */
export function emitFixed(shape: Shape, style: Style, out: Output): Emit {
  const { span } = costOf(shape);
  if (style.isVerbatim?.(shape)) return ({ bytes }, at) => out.copy(bytes, at, at + span);
  switch (shape.kind) {
    case 'number':
      return style.number(shape);
    case 'text':
    case 'opaque': {
      const emit = style.bytes(shape);
      return (input, at) => void emit(input, at, at + span, true, true);
    }
    case 'list': {
      const { count, stride, item } = shape;
      const { list } = style;
      if (count === 0) return () => out.text(list.open + list.close);
      const emit = emitFixed(item.shape, style, out);
      return (input, at) => {
        out.text(list.open);
        for (let i = 0; i < count; i++) {
          out.text(separator(list, i));
          emit(input, at + i * stride + item.offset);
        }
        out.text(list.close);
      };
    }
    case 'record': {
      const { open, close } = style.record;
      const leads = leadsOf(shape, style);
      const members = shape.members.map((member, i) => ({
        lead: leads[i],
        offset: member.offset,
        emit: emitFixed(member.shape, style, out),
      }));
      return (input, at) => {
        out.text(open);
        for (const { lead, offset, emit } of members) {
          out.text(lead);
          emit(input, at + offset);
        }
        out.text(close);
      };
    }
    default:
      throw new RangeError(`A ${shape.kind} has no fixed size.`);
  }
}
