import type { Definition } from '../semantics/c-type';
import { Refusal } from '../semantics/refusal';
import type { Attribute } from './attributes';
import type { Context } from './context';
import { parseCount } from './expressions';

/** The attributes with which the built-in C++ library says how its classes are shown. */
export function isLibraryAttribute({ name }: Attribute): boolean {
  return name.startsWith('library::');
}

/**
 * - `only(condition)` refuses the class unless the condition holds.
 * - `transparent` shows the class as its one member.
 * - `opaque("library")` hides its members, which only give it the size that it has in that library.
 */
export function applyLibraryAttribute(context: Context, definition: Definition, attribute: Attribute): Definition {
  const { cursor } = context;
  const { type: record } = definition;
  const { name, size, align } = record;
  const { argument } = attribute;
  if (attribute.name === 'library::only' && argument && !cursor.within(argument, () => parseCount(context))) {
    throw new Refusal('with these arguments its layout depends on the C++ library');
  }
  if (attribute.name === 'library::transparent' && record.kind === 'record' && record.fields.length === 1) {
    const [{ type, warning }] = record.fields;
    return { ...definition, type: { ...type, name, align }, record, warning };
  }
  if (attribute.name === 'library::opaque' && argument) {
    const library = cursor.tokens[argument.start].text.slice(1, -1);
    const warning = `This is a ${name.replace(/<.*/, '')}: the file holds an address, not the data. Its size is the one in ${library}.`;
    return { ...definition, type: { kind: 'opaque', name, size, align }, warning };
  }
  return definition;
}
