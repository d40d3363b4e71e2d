import { BASIC_SCALARS, scalarType } from '../../types/scalars';
import type { ByteOrder } from '../../types/type';
import { aliasOf, asInteger, bare, spell, type CType, type Target } from '../semantics/c-type';
import { layOutType } from '../semantics/lay-out-type';
import { Refusal } from '../semantics/refusal';
import type { Entity } from '../semantics/scope';
import { isQualified, type Argument } from '../semantics/template';

const MAX_BCD_BYTES = 64;

/** The types of the layout language, by name. They are looked up last, so a header's own names hide them. */
export function layoutWords(target: Target): ReadonlyMap<string, Entity> {
  const template = (name: string, make: (argument: Argument) => CType): [string, Entity] => {
    const apply = (given: readonly Argument[]): Entity => {
      if (given.length !== 1) throw new Refusal('it takes one argument');
      return { kind: 'type', type: make(given[0]) };
    };
    return [name, { kind: 'template', template: { name, apply } }];
  };
  return new Map<string, Entity>([
    ['cstring', { kind: 'type', type: { kind: 'variable', type: { kind: 'string', name: 'cstring' } } }],
    ['varint', { kind: 'type', type: { kind: 'variable', type: { kind: 'varint', name: 'varint', signed: false } } }],
    ['svarint', { kind: 'type', type: { kind: 'variable', type: { kind: 'varint', name: 'svarint', signed: true } } }],
    template('be', (argument) => inOrder('be', 'big', typeIn(argument))),
    template('le', (argument) => inOrder('le', 'little', typeIn(argument))),
    template('pstring', (argument) => prefixedString(typeIn(argument), target)),
    template('bcd', packedDecimal),
    ...BASIC_SCALARS.map((id): [string, Entity] => [
      `binlens::${id}`,
      { kind: 'type', type: { kind: 'ready', type: scalarType(id) } },
    ]),
  ]);
}

function typeIn(argument: Argument): CType {
  if (argument.kind !== 'type') throw new Refusal('its argument must be a type');
  return argument.type;
}

function inOrder(word: string, order: ByteOrder, type: CType): CType {
  const name = `${word}<${spell(type)}>`;
  const inner = bare(type);
  // Digits are no number in the file's order, so only a word written on the `bcd` itself turns them round.
  if (inner.kind === 'ready' && inner.type.kind === 'opaque' && inner.type.bcd) {
    return { kind: 'ready', type: { ...inner.type, name, bcd: { order } } };
  }
  const alias = aliasOf(name, type, undefined, isQualified(type));
  return { ...alias, order: alias.order ?? order };
}

function prefixedString(length: CType, target: Target): CType {
  const name = `pstring<${spell(length)}>`;
  const inner = bare(length);
  const prefix = inner.kind === 'variable' ? inner.type : layOutType(length, target).type;
  const isInteger = asInteger(length) || (prefix.kind === 'scalar' && !prefix.meaning && /^[iu]/.test(prefix.scalar));
  if (prefix.kind === 'varint' || (prefix.kind === 'scalar' && isInteger)) {
    return { kind: 'variable', type: { kind: 'string', name, prefix } };
  }
  throw new Refusal(`a length must be an integer or a varint, not ${spell(length)}`);
}

function packedDecimal(argument: Argument): CType {
  const given = argument.kind === 'object' ? argument.value : undefined;
  if (given instanceof Refusal) throw given;
  if (typeof given?.value !== 'bigint' || given.value < 1 || given.value > MAX_BCD_BYTES) {
    throw new Refusal(`its argument must be a constant number of bytes, from 1 to ${MAX_BCD_BYTES}`);
  }
  const size = Number(given.value);
  return { kind: 'ready', type: { kind: 'opaque', name: `bcd<${size}>`, size, align: 1, bcd: { order: 'big' } } };
}
