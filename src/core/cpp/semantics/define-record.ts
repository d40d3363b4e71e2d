import { layOutRecord } from '../../types/layout/lay-out-record';
import type { MemberPlan } from '../../types/layout/record-plan';
import type { Field, Location, RecordType } from '../../types/type';
import { plural } from '../../wording';
import {
  asInteger,
  bare,
  innermost,
  spell,
  type CType,
  type Definition,
  type Laid,
  type Tag,
  type Target,
} from './c-type';
import { checkDepth, checkSize, layOutType } from './lay-out-type';
import { Refusal } from './refusal';

/** A member as declared. */
export interface Member {
  /** Empty for an unnamed bit-field and for an anonymous struct or union. */
  readonly name: string;
  readonly type: CType;
  readonly width?: number;
  readonly packed: boolean;
  /** From attributes; else 0. */
  readonly align: number;
  readonly location: Location;
}

export interface LaidMember extends Member {
  readonly laid: Laid;
}

export interface RecordBody {
  readonly members: readonly LaidMember[];
  readonly packed: boolean;
  readonly align: number;
  readonly pragmaPack?: number;
  readonly classLike: boolean;
}

const ADDRESS_WARNING = 'This is a pointer: the file holds an address, not the data that it pointed to.';

/** Throws a Refusal when the member has no certain size. */
export function layOutMember(member: Member, target: Target): LaidMember {
  const laid = layOutType(member.type, target);
  const { width, name, type } = member;
  if (width !== undefined) {
    const integer = asInteger(type);
    if (!integer) throw new Refusal(`a bit-field cannot have type ${spell(type)}`);
    const most = integer.meaning === 'bool' && target.language === 'c' ? 1 : laid.type.size * 8;
    if (width > most) throw new Refusal(`a width of ${plural(width, 'bit')} exceeds the ${most} of ${spell(type)}`);
    if (width === 0 && name) throw new Refusal('a bit-field with a name cannot have width 0');
  }
  return { ...member, laid };
}

export function defineRecord(tag: Tag, body: RecordBody, target: Target): Definition {
  const { members, packed, pragmaPack } = body;
  const keyword = tag.keyword === 'enum' ? 'struct' : tag.keyword;
  checkMembers(keyword, body, target);
  const { size, align, requiredAlign, places } = layOutRecord(
    {
      union: keyword === 'union',
      language: target.language,
      members: members.map(planOf),
      packed,
      explicitAlign: body.align,
      pragmaPack,
      defaultPack: target.pack,
    },
    target.abi,
  );
  const fields = members.flatMap(({ name, type, laid, width, location }, i): Field[] => {
    if (!name && width !== undefined) return [];
    const { offset, bit, align } = places[i];
    const warning = warningFor(type, align, target);
    const bits = width === undefined ? undefined : { offset: offset * 8 + bit, width };
    return [
      {
        name,
        type: laid.type,
        offset,
        align,
        location,
        ...(bits && { bits }),
        ...(warning && { warning }),
      },
    ];
  });
  const type: RecordType = {
    kind: 'record',
    tag: keyword,
    name: spell(tag),
    size: checkSize(size),
    align,
    fields,
    bases: [],
    location: tag.location,
  };
  return {
    type,
    naturalAlign: align,
    alignFixed: body.align > 0,
    innerAlign: requiredAlign,
    depth: checkDepth(1 + members.reduce((deepest, { laid }) => Math.max(deepest, laid.depth), 0)),
    members: namesOf(members),
    classLike: body.classLike || members.some((member) => definitionIn(member)?.classLike),
    packed,
  };
}

function planOf({ name, laid, width, packed, align }: LaidMember): MemberPlan {
  return {
    size: laid.type.size,
    align: laid.type.align,
    naturalAlign: laid.naturalAlign,
    requiredAlign: Math.max(laid.innerAlign, laid.alignFixed ? laid.type.align : 0),
    explicitAlign: align,
    packed,
    named: name !== '',
    width,
  };
}

function checkMembers(keyword: RecordType['tag'], { members, packed }: RecordBody, { abi }: Target): void {
  for (const member of members) {
    const { type } = member.laid;
    if (type.kind === 'array' && type.flexible && keyword !== 'union' && member !== members.at(-1)) {
      throw new Refusal(`member ${member.name}: only the last member may be an array without a size`);
    }
    // GCC leaves a member unpacked when its class is not plain old data, and clang agrees only on some targets.
    const inner = definitionIn(member);
    if (packed && abi.records === 'itanium' && inner?.classLike && !inner.packed && type.align > 1) {
      throw new Refusal(
        `member ${member.name}: compilers differ on whether the packed attribute applies to the class ${type.name}`,
      );
    }
  }
}

function definitionIn({ type }: Member): Definition | undefined {
  const inner = innermost(type);
  return inner.kind === 'tag' ? inner.definition : undefined;
}

function warningFor(type: CType, align: number, { abi }: Target): string | undefined {
  const inner = innermost(type);
  if ((inner.kind === 'atomic' ? bare(inner.element) : inner).kind === 'pointer') return ADDRESS_WARNING;
  const integer = asInteger(inner);
  return integer && align > 1 ? abi.disputed?.[integer.base] : undefined;
}

function namesOf(members: readonly Member[]): Map<string, CType> {
  const names = new Map<string, CType>();
  for (const member of members) {
    const own: Iterable<[string, CType]> = member.name
      ? [[member.name, member.type]]
      : (definitionIn(member)?.members ?? []);
    for (const [name, type] of own) {
      if (names.has(name)) throw new Refusal(`member ${name} is declared twice`);
      names.set(name, type);
    }
  }
  return names;
}
