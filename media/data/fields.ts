import { membersOf } from '../../src/core/types/members';
import type { Type } from '../../src/core/types/type';
import { isNumber, isString } from './leaves';

/** What a chart can be made of. */
export interface SubjectField {
  /** From one element: `pos.x`, `v[0]`, `samples[:]`; empty for the element itself. */
  readonly path: string;
  /** Of one value. */
  readonly type: Type;
  readonly numeric: boolean;
  /** How many values the path picks from an element. Undefined if that varies. */
  readonly perElement: number | undefined;
}

/** An array this short is offered element by element too. */
const SHORT_ARRAY = 16;
const MAX_FIELDS = 500;

export function fieldsOf(element: Type): SubjectField[] {
  const fields: SubjectField[] = [];
  function visit(type: Type, path: string, perElement: number | undefined, around: readonly Type[]): void {
    if (fields.length >= MAX_FIELDS || around.includes(type)) return;
    const inside = [...around, type];
    if (type.kind === 'record' || type.kind === 'stream') {
      for (const member of type.kind === 'record' ? membersOf(type) : type.members) {
        const count = 'when' in member && member.when ? undefined : perElement;
        visit(member.type, path ? `${path}.${member.name}` : member.name, count, inside);
      }
    } else if (type.kind === 'array' && !isString(type)) {
      if (type.count <= SHORT_ARRAY && type.element.kind === 'scalar' && !path.includes('[:]')) {
        for (let i = 0; i < type.count; i++) visit(type.element, `${path}[${i}]`, perElement, inside);
      }
      if (type.count > 0) visit(type.element, `${path}[:]`, perElement && perElement * type.count, inside);
    } else if (type.kind === 'run' && !isString(type)) visit(type.element, `${path}[:]`, undefined, inside);
    else fields.push({ path, type, numeric: isNumber(type), perElement });
  }
  visit(element, '', 1, []);
  return fields;
}
