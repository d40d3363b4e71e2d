import { membersOf } from '../../types/members';
import type { ByteOrder, Field, FixedType, RecordType, Type } from '../../types/type';
import { isVariable, type Rule, type RunType, type StreamMember, type StreamType } from '../../types/variable';
import { withOrder } from './byte-order';
import { bare, spell, type CType, type StreamBody, type Tag, type Target } from './c-type';
import { warningFor, type Member } from './define-record';
import { checkDepth, layOutType } from './lay-out-type';
import { attempt, Misuse, Refusal } from './refusal';

interface Setting {
  readonly order?: ByteOrder;
  /** Whether nothing follows, so that a last `T x[]` without a count can run to the end. */
  readonly last: boolean;
  readonly depth: number;
}

/** Makes `Type`s, variable ones included. A stream is made once, so one that contains itself is a cycle. */
export class Describer {
  readonly streams = new Map<Tag, Map<ByteOrder | undefined, StreamType>>();

  constructor(private readonly target: Target) {}

  /** Throws a Refusal for a type that cannot be read. */
  describe(type: CType, setting: Setting = { last: true, depth: 0 }): Type {
    const { order } = setting;
    const depth = checkDepth(setting.depth + 1);
    switch (type.kind) {
      case 'alias': {
        const inner = this.describe(type.target, { ...setting, order: type.order ?? order });
        if (!isVariable(inner)) break;
        const compiled = inner.kind === 'stream' && inner.compiled ? this.fixed(type, order) : undefined;
        return { ...inner, name: type.name, ...(compiled?.kind === 'record' && { compiled }) };
      }
      case 'variable': {
        const text = type.type;
        if (text.kind !== 'string' || text.prefix?.kind !== 'scalar' || !order) return text;
        return { ...text, prefix: { ...text.prefix, order: text.prefix.order ?? order } };
      }
      case 'array':
      case 'run': {
        const inner = bare(type.element);
        if (inner.kind === 'array' && inner.count === undefined) {
          throw new Refusal('only the first size of an array may be left out');
        }
        const element = this.describe(type.element, { order, last: false, depth });
        if (typeof type.count === 'number' && !isVariable(element)) break;
        const count = typeof type.count === 'number' ? constantRule(type.count) : type.count;
        return { kind: 'run', name: spell(type), element, ...(count && { count }) };
      }
      case 'tag':
        type.complete?.();
        if (type.refusal || !(type.stream || (type.tail && (setting.last || isCounted(type))))) break;
        return this.stream(type, { order, last: true, depth });
      default:
        break;
    }
    return this.fixed(type, order);
  }

  private fixed(type: CType, order: ByteOrder | undefined): FixedType {
    return withOrder(layOutType(type, this.target).type, order);
  }

  private stream(tag: Tag, setting: Setting): StreamType {
    const byOrder = this.streams.get(tag) ?? new Map<ByteOrder | undefined, StreamType>();
    const known = byOrder.get(setting.order);
    if (known) return known;
    const members: StreamMember[] = [];
    const record = tag.tail && this.fixed(tag, setting.order);
    const compiled = record?.kind === 'record' ? record : undefined;
    const stream: StreamType = {
      kind: 'stream',
      name: spell(tag),
      members,
      ...(compiled && { compiled }),
      location: tag.location,
    };
    this.streams.set(tag, byOrder.set(setting.order, stream));
    if (tag.stream) this.addWrites(members, tag.stream, setting);
    else if (compiled && tag.tail) this.addPlaced(members, compiled, tag.tail, setting);
    return stream;
  }

  private addPlaced(members: StreamMember[], record: RecordType, tail: Member, setting: Setting): void {
    for (const field of membersOf(record)) {
      const { offset } = field;
      members.push(field.name === tail.name ? { ...this.member(tail, setting), offset } : placed(field));
    }
  }

  /** Bit-fields in a row share a unit while they fit it and their types agree in size and byte order. */
  private addWrites(members: StreamMember[], { bases, members: declared }: StreamBody, setting: Setting): void {
    for (const { type, location } of bases) members.push({ name: '', type: withOrder(type, setting.order), location });
    const last = declared.findLast(({ rules }) => !rules?.at);
    let unit: { key: string; used: number } | undefined;
    for (const source of declared) {
      const { width, rules } = source;
      const member = this.member(source, { ...setting, last: source === last || Boolean(rules?.at ?? rules?.size) });
      const { type } = member;
      if (!width || type.kind !== 'scalar') {
        if (width === undefined) members.push(member);
        unit = undefined;
        continue;
      }
      const key = `${type.size} ${type.order}`;
      const offset = unit?.key === key && unit.used + width <= type.size * 8 ? unit.used : 0;
      members.push({ ...member, bits: { offset, width, sharesUnit: offset > 0 } });
      unit = { key, used: offset + width };
    }
  }

  private member({ name, type: declared, location, rules = {} }: Member, setting: Setting): StreamMember {
    const { count, until, ...others } = rules;
    const type = attempt(() => this.describe(declared, setting));
    if (type instanceof Misuse) throw type;
    if (type instanceof Refusal) throw new Misuse(`member ${name || '(unnamed)'}: ${type.message}`, location);
    if (!name && isVariable(type)) throw new Misuse('a member of variable size needs a name', location);
    const warning = warningFor(declared, 1, this.target);
    const run = (count ?? until) && asRun(type);
    return {
      name,
      type: run ? { ...run, ...(count && { count }), ...(until && { until }) } : type,
      ...others,
      ...(warning && { warning }),
      location,
    };
  }
}

function isCounted({ tail }: Tag): boolean {
  const inner = tail && bare(tail.type);
  return tail?.rules?.count !== undefined || (inner?.kind === 'tag' && isCounted(inner));
}

function constantRule(count: number): Rule {
  return { formula: { op: 'constant', value: BigInt(count) }, text: String(count) };
}

function asRun(type: Type): RunType | undefined {
  if (type.kind !== 'array') return type.kind === 'run' ? type : undefined;
  return { kind: 'run', name: type.name, element: type.element, count: constantRule(type.count) };
}

/** A bit-field's unit is the aligned value that holds it or, in a packed struct, starts at its first byte. */
function placed({ name, type, offset, bits, expect, warning, location }: Field): StreamMember {
  const member = { name, type, offset, ...(expect && { expect }), ...(warning && { warning }), location };
  if (!bits) return member;
  const aligned = offset - (offset % type.size);
  const unit = bits.offset + bits.width <= (aligned + type.size) * 8 ? aligned : offset;
  return { ...member, offset: unit, bits: { offset: bits.offset - unit * 8, width: bits.width, sharesUnit: false } };
}
