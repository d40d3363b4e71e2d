import type { Field, FixedType } from '../core/types/type';

export function typeJson(type: FixedType) {
  const { name, size, align } = type;
  const { fields, bases } = type.kind === 'record' ? type : { fields: [], bases: [] };
  return { name, size, align, fields: fields.map(fieldJson), ...(bases.length > 0 && { bases: bases.map(fieldJson) }) };
}

function fieldJson({ name, type, offset, bits }: Field) {
  return {
    name,
    type: type.name,
    offset,
    size: type.size,
    ...(bits && { bitWidth: bits.width, bitOffset: bits.offset }),
  };
}
