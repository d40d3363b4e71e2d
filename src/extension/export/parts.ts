import { intersect, mergeRanges, type Range } from '../../core/bytes/range';
import type { ExportedElements } from '../../core/jobs/export-options';
import { membersOf, rangeOfMember } from '../../core/types/members';
import { isText } from '../../core/types/scalars';
import type { Field, FixedType, Type } from '../../core/types/type';
import { isVariable, type StreamMember } from '../../core/types/variable';
import { parsePath, pathText, resolvePath } from '../../core/values/path';

/** Structs that hold structs multiply, so a list of every path could be far too long to show. */
export const MAX_LISTED_FIELDS = 5000;
/** In characters, which leaves room for the file's own name in the 255 bytes that file systems allow. */
const MAX_SUFFIX = 48;

/** The whole elements, of `size` bytes each and filling `array`, that `selected` touches. */
export function touchedElements(selected: readonly Range[], array: Range, size: number): Range[] {
  const snap = (offset: number, round: (n: number) => number) =>
    array.start + round((offset - array.start) / size) * size;
  const inside = mergeRanges(selected.map((range) => intersect(range, array)));
  return mergeRanges(inside.map(({ start, end }) => ({ start: snap(start, Math.floor), end: snap(end, Math.ceil) })));
}

/** The path of the item, slice or member that is exactly the bytes `range` of one element, if there is one. */
export function pathOfRange(type: FixedType, { start, end }: Range): string | undefined {
  if (start === 0 && end === type.size) return '';
  const inside = (step: string, inner: FixedType, offset: number) => {
    const rest = pathOfRange(inner, { start: start - offset, end: end - offset });
    return rest === undefined ? undefined : step + (/^[^[]/.test(rest) ? '.' : '') + rest;
  };
  if (type.kind === 'array') {
    const { size } = type.element;
    const first = Math.floor(start / size);
    if (end <= (first + 1) * size) return inside(`[${first}]`, type.element, first * size);
    return start % size === 0 && end % size === 0 ? `[${first}:${end / size}]` : undefined;
  }
  const holds = (field: Field) => !field.bits && field.offset <= start && end <= rangeOfMember(field).end;
  const member = type.kind === 'record' ? membersOf(type).find(holds) : undefined;
  return member && inside(member.name, member.type, member.offset);
}

/** A slice or an array inside one element as elements of its own, so that its shape has no outer axis of length 1. */
export function unwrapped(what: ExportedElements): ExportedElements {
  const { type, placement, select = [] } = what;
  if (isVariable(type) || placement.count !== 1 || select.length !== 1 || !select[0] || what.shape) return what;
  const steps = parsePath(select[0]);
  const at = steps.findIndex(({ kind }) => kind === 'slice');
  const [outer, inner] =
    at < 0 ? [[...steps, { kind: 'slice' } as const], []] : [steps.slice(0, at + 1), steps.slice(at + 1)];
  const array = resolvePath(type, select[0], outer.slice(0, -1)).field.type;
  if (array.kind !== 'array' || isText(array)) return what;
  const { field, slices } = resolvePath(type, select[0], outer);
  return {
    type: field.type,
    placement: { start: placement.start + field.offset, count: slices[0].count, order: placement.order },
    select: [pathText(inner)],
  };
}

/** The members of `type` and of the records inside it, in declaration order, with paths such as `items[:].id`. */
export function listFields(type: Type): { path: string; field: Field | StreamMember }[] {
  const listed: { path: string; field: Field | StreamMember }[] = [];
  // A layout may hold itself, and is then listed once.
  const enclosing = new Set<Type>();
  const visit = (type: Type, prefix: string): void => {
    if (type.kind === 'array' && type.count > 0) return visit(type.element, `${prefix}[:]`);
    if (type.kind === 'run') return visit(type.element, `${prefix}[:]`);
    if ((type.kind !== 'record' && type.kind !== 'stream') || enclosing.has(type)) return;
    enclosing.add(type);
    for (const field of type.kind === 'record' ? membersOf(type) : type.members) {
      if (listed.length === MAX_LISTED_FIELDS) return;
      if (!isVariable(field.type) && field.type.size === 0) continue;
      if (!field.name) {
        visit(field.type, prefix);
        continue;
      }
      const path = prefix ? `${prefix}.${field.name}` : field.name;
      listed.push({ path, field });
      visit(field.type, path);
    }
    enclosing.delete(type);
  };
  visit(type, '');
  return listed;
}

/** `particles.pos.x.bin` for `pos.x` of `particles.bin`: valid on every system, and never the source's own name. */
export function exportName(source: string, part: string, ending = 'bin'): string {
  const suffix = part
    .replace(/\[:\]/g, '')
    .replace(/[^\p{L}\p{N}_.-]+/gu, '-')
    .replace(/-(?=\.|$)|^-/g, '');
  return `${source.replace(/(?<=.)\.[^.]*$/, '')}.${suffix.slice(0, MAX_SUFFIX) || 'export'}.${ending}`;
}
