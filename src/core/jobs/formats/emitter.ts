import { isVariable } from '../../types/variable';
import { readVarint, textOf, varintEnd } from '../../values/leaves';
import { measure } from '../../values/measure';
import { rulesOf } from '../../values/measure-run';
import { checkInside } from '../../values/measure-stream';
import { tooFew } from '../../values/pick';
import { WAITING, type Reader } from '../../values/reader';
import { ABSENT, before, type Scope } from '../../values/scope';
import { stopAt, under } from '../../values/stop';
import { perObject } from '../../values/traits';
import { emitFixed, isSmall, leadsOf, LONGEST_SPAN, separator } from './emit-fixed';
import { NO_PUNCTUATION, type EmitPart, type Punctuation, type Style } from './format';
import type { Output } from './output';
import {
  costOf,
  type MemberShape,
  type OpaqueShape,
  type Part,
  type RunShape,
  type Shape,
  type TextShape,
} from './shape';

/** Work that pauses for the bytes that the reader wants, or for the output to be emptied. */
export type Steps<Result = void> = Generator<'read' | 'write', Result, undefined>;

/** Writes one value. Inside a stream, `scope` holds its members. */
type Write = (start: number, limit: number, scope: Scope | undefined) => Steps;

/** Told the length of each array whose length is in the data. */
export type OnLength = (shape: RunShape | TextShape, length: number, start: number) => void;

/** How far a run has been written: whole elements, where the last of them ends, and whether one more is begun. */
export interface Reached {
  count: number;
  end: number;
  isInside: boolean;
}

/** Compiles shapes of any size, in one style. Memory follows their depth, and not their counts. */
export class Emitter {
  readonly writer = perObject((shape: Shape): Write => {
    const nested = this.style.nested?.(shape);
    if (!nested) return this.compile(shape);
    const { out } = this;
    const write = this.inStyle(nested.style).writer(shape);
    return function* (start, limit, scope) {
      out.text(nested.quote);
      yield* write(start, limit, scope);
      out.text(nested.quote);
    };
  });

  private readonly inStyle = perObject(
    (style: Style): Emitter => new Emitter(style, this.reader, this.out, this.onLength),
  );

  constructor(
    private readonly style: Style,
    private readonly reader: Reader,
    private readonly out: Output,
    private readonly onLength: OnLength,
  ) {}

  /** Items that lie `stride` bytes apart. */
  list({ offset, shape }: Part, stride: number, marks: Punctuation): (start: number, count: number) => Steps {
    const { reader, out, style } = this;
    const { span } = costOf(shape);
    const emit = isSmall(shape) ? emitFixed(shape, style, out) : undefined;
    const write = emit ? undefined : this.writer(shape);
    const isBlock = span === stride && style.isVerbatim?.(shape);

    /** Writes items from `index` on while their bytes are at hand, and returns the first that it did not write. */
    function fill(at: number, index: number, count: number): number {
      const last = reader.bytes.length - span;
      for (; index < count && at <= last && !out.isFull; index++, at += stride) {
        out.text(separator(marks, index));
        emit!(reader, at);
      }
      return index;
    }

    return function* (start, count) {
      out.text(marks.open);
      if (isBlock) yield* writeParts(reader, out, copyTo(out), start + offset, start + offset + count * span);
      for (let index = 0; index < count && !isBlock;) {
        const first = start + index * stride + offset;
        if (write) {
          out.text(separator(marks, index++));
          yield* write(first, first + span, undefined);
        } else index = fill(yield* seek(reader, first, span), index, count);
        out.consumed = start + index * stride;
        if (out.isFull) yield 'write';
      }
      out.text(marks.close);
    };
  }

  /** Each element is measured, and so checked, before anything of it is written. */
  run(shape: RunShape, marks: Punctuation, root?: Reached): Write {
    const { reader, out, onLength } = this;
    const { type, from, to, item } = shape;
    const rules = rulesOf(type);
    if (rules.rectangular && !isVariable(type.element)) {
      const { size } = type.element;
      const list = this.list(item, size, marks);
      return function* (start, limit, scope) {
        const count = (yield* settle(() => rules.count(reader, start, limit, scope)))!;
        if (Math.max(from, to ?? 0) > count) throw tooFew(start, count);
        onLength(shape, (to ?? count) - from, start);
        yield* list(start + from * size, (to ?? count) - from);
      };
    }
    const writeItem = this.later(item.shape);
    return function* (start, limit, scope) {
      const total = yield* settle(() => rules.count(reader, start, limit, scope));
      const reached = root ?? { count: 0, end: start, isInside: false };
      const step = () => rules.step(reader, reached.end, limit, scope, total);
      out.text(marks.open);
      for (let ended = false; !ended && reached.count !== to; reached.count++) {
        const { count: index, end: position } = reached;
        if (!rules.goesOn(index, total, position, limit)) break;
        try {
          const end = yield* settle(step);
          ended = rules.ended;
          reached.isInside = true;
          if (index >= from) {
            out.text(separator(marks, index - from));
            yield* writeItem(position + item.offset, limit, scope);
          }
          reached.isInside = false;
          reached.end = out.consumed = end;
        } catch (error) {
          throw rules.blame(error, reader, index, total, position, limit);
        }
        if (out.isFull) yield 'write';
      }
      if (reached.count < (to ?? from)) throw tooFew(start, reached.count);
      onLength(shape, reached.count - from, start);
      out.text(marks.close);
    };
  }

  /** Compiled at the first use, because a stream may contain itself. */
  private later(shape: Shape): Write {
    let write: Write | undefined;
    return (start, limit, scope) => (write ??= this.writer(shape))(start, limit, scope);
  }

  private compile(shape: Shape): Write {
    const { reader, out, style } = this;
    if (isSmall(shape) || shape.kind === 'number') {
      const [emit, { span }] = [emitFixed(shape, style, out), costOf(shape)];
      return function* (start) {
        emit(reader, yield* seek(reader, start, span));
      };
    }
    switch (shape.kind) {
      case 'text':
      case 'opaque':
        return this.bytes(shape);
      case 'list': {
        const list = this.list(shape.item, shape.stride, style.list);
        return (start) => list(start, shape.count);
      }
      case 'run':
        return this.run(shape, shape.single ? NO_PUNCTUATION : style.list);
      case 'member':
        return this.member(shape);
      case 'record': {
        const leads = leadsOf(shape, style);
        const members = shape.members.map((member, i) => ({
          ...member,
          lead: leads[i],
          write: this.writer(member.shape),
        }));
        return function* (start, limit, scope) {
          out.text(style.record.open);
          for (const { lead, offset, write } of members) {
            out.text(lead);
            yield* write(start + offset, limit, scope);
            if (out.isFull) yield 'write';
          }
          out.text(style.record.close);
        };
      }
      case 'stream': {
        const [measureIt, write] = [measure(shape.type), this.later(shape.body)];
        return function* (start, limit, scope) {
          yield* settle(() => measureIt(reader, start, limit, scope));
          yield* write(start, limit, reader.lastScope);
        };
      }
      case 'varint': {
        const { signed } = shape.type;
        return function* (start, limit) {
          const value = yield* settle(() => readVarint(reader, signed, start, varintEnd(reader, start, limit)));
          const text = style.varint(BigInt(value), signed);
          if (text === undefined) throw stopAt(start, `${value} does not fit 64 bits`);
          out.text(text);
        };
      }
    }
  }

  private bytes(shape: TextShape | OpaqueShape): Write {
    const { reader, out, onLength } = this;
    const emit = this.style.bytes(shape);
    if (shape.kind === 'opaque') return (start) => writeParts(reader, out, emit, start, start + shape.type.size);
    const { size } = shape;
    if (typeof size === 'number') return (start) => writeParts(reader, out, emit, start, start + size);
    return function* (start, limit, scope) {
      const text = yield* settle(() =>
        size.kind === 'string'
          ? textOf(reader, size, start, limit)
          : { start, end: measure(size)(reader, start, limit, scope) },
      );
      onLength(shape, text.end - text.start, start);
      yield* writeParts(reader, out, emit, text.start, text.end);
    };
  }

  private member(shape: MemberShape): Write {
    const { reader, out, style } = this;
    const choices = shape.choices.map((choice) => ({ ...choice, write: this.later(choice.shape) }));
    return function* (ownStart, _, own) {
      const { marks } = own!;
      const choice = choices.find(({ index }) => marks[2 * index] !== ABSENT);
      try {
        if (choice) {
          const { index, member, offset, write } = choice;
          const [start, limit] = [marks[2 * index], marks[2 * index + 1]];
          const isDetached = member.at !== undefined || member.size !== undefined;
          const scope = isDetached || isVariable(member.type) ? before(own!, index) : undefined;
          if (isDetached) {
            checkInside(reader, start, limit);
            yield* settle(() => measure(member.type)(reader, start, limit, scope));
          }
          yield* write(start + offset, limit, scope);
          return;
        }
        if (!style.absent) throw stopAt(ownStart, 'it is absent, which only CSV and JSON Lines can say');
        for (const text of style.absent(shape)) {
          out.text(text);
          if (out.isFull) yield 'write';
        }
      } catch (error) {
        throw under(`.${shape.name}`, error);
      }
    };
  }
}

export function copyTo(out: Output): EmitPart {
  return ({ bytes }, start, end) => {
    out.copy(bytes, start, end);
    return end - start;
  };
}

function* writeParts(reader: Reader, out: Output, emit: EmitPart, start: number, end: number): Steps {
  let position = start;
  do {
    const length = Math.min(LONGEST_SPAN, end - position);
    const at = yield* seek(reader, position, length);
    position += emit(reader, at, at + length, position === start, position + length === end);
    out.consumed = Math.min(position, end);
    if (out.isFull) yield 'write';
  } while (position < end);
}

function seek(reader: Reader, start: number, length: number): Steps<number> {
  return settle(() => (length > 0 ? reader.seek(start, length) : 0));
}

function* settle<Value>(read: () => Value): Steps<Value> {
  for (;;) {
    try {
      return read();
    } catch (error) {
      if (error !== WAITING) throw error;
    }
    yield 'read';
  }
}
