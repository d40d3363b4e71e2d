import { mapStream, type StreamRow } from '../core/types/stream-map';
import type { Field, Type } from '../core/types/type';
import { asCompiled, isVariable } from '../core/types/variable';

/** A figure that depends on the data is `null`. */
export function typeJson(described: Type) {
  const type = asCompiled(described);
  if (isVariable(type)) {
    const fields = type.kind === 'stream' ? mapStream(type).map(rowJson) : [];
    return { name: type.name, stream: true, size: null, align: 1, fields };
  }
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

function rowJson({ member: { name, type, bits }, firstBit, bytes, rules }: StreamRow) {
  return {
    name,
    type: type.name,
    offset: firstBit === undefined ? null : Math.floor(firstBit / 8),
    size: bytes ?? null,
    ...(bits && { bitWidth: bits.width, bitOffset: firstBit ?? null }),
    ...(rules.length > 0 && { rules }),
  };
}
