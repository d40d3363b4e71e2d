import { membersOf } from '../types/members';
import type { Type } from '../types/type';
import type { ValueNode } from './value-tree';

/** Whether a member stays in a tree filtered by `text`: its name, or that of a member around or inside it, has the text. */
export function nameFilter(text: string): (member: ValueNode) => boolean {
  const wanted = text.trim().toLowerCase();
  const matches = (name: string) => name.toLowerCase().includes(wanted);
  const known = new Map<Type, boolean>();

  // Types may refer to themselves, and may share parts many times over.
  function holds(type: Type, seen: Set<Type>): boolean {
    if (seen.has(type)) return false;
    seen.add(type);
    if (type.kind === 'array' || type.kind === 'run') return holds(type.element, seen);
    const members = type.kind === 'record' ? membersOf(type) : type.kind === 'stream' ? type.members : [];
    return members.some((member) => matches(member.name) || holds(member.type, seen));
  }

  return ({ path, type }) => {
    if (matches(path.replace(/\[\d+\]/g, ''))) return true;
    if (!known.has(type)) known.set(type, holds(type, new Set()));
    return known.get(type)!;
  };
}
