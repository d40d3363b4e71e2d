import type { ByteOrder, Field, FixedType } from '../../types/type';

const ordered = { little: new WeakMap<FixedType, FixedType>(), big: new WeakMap<FixedType, FixedType>() };

/** `type` with `order` on each number in it that has none yet: the innermost `be<>` or `le<>` wins. */
export function withOrder(type: FixedType, order: ByteOrder | undefined): FixedType {
  if (!order) return type;
  let result = ordered[order].get(type);
  if (!result) ordered[order].set(type, (result = reorder(type, order)));
  return result;
}

function reorder(type: FixedType, order: ByteOrder): FixedType {
  const field = (part: Field): Field => ({ ...part, type: withOrder(part.type, order) });
  switch (type.kind) {
    case 'scalar':
      return { ...type, order: type.order ?? order };
    case 'array':
      return { ...type, element: withOrder(type.element, order) };
    case 'record':
      return {
        ...type,
        fields: type.fields.map(field),
        bases: type.bases.map(field),
        ...(type.vtablePointer && { vtablePointer: field(type.vtablePointer) }),
      };
    case 'opaque':
      return type;
  }
}
