import { membersOf } from '../types/members';
import type { Type } from '../types/type';
import { isVariable, type RunType, type StreamMember } from '../types/variable';

type Member = Pick<StreamMember, 'type' | 'at' | 'size' | 'expect'>;

/** Remembers what `work` gives for each object. */
export function perObject<Key extends object, Value>(work: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, work(key));
    return known.get(key)!;
  };
}

function partsOf(type: Type): readonly Member[] {
  if (type.kind === 'array' || type.kind === 'run') return [{ type: type.element }];
  if (type.kind === 'record') return membersOf(type);
  return type.kind === 'stream' ? type.members : [];
}

/** Whether `test` holds for a type or for any part of it that `enter` lets the search into. Types may be cyclic. */
function anywhere(test: (member: Member) => unknown, enter: (member: Member) => boolean = () => true) {
  return perObject((type: Type) => {
    const seen = new Set([type]);
    if (test({ type })) return true;
    for (const each of seen) {
      for (const part of partsOf(each).filter(enter)) {
        if (test(part)) return true;
        seen.add(part.type);
      }
    }
    return false;
  });
}

export const hasExpect = anywhere(({ expect }) => expect);
export const hasAt = anywhere(({ at }) => at);
export const hasOwnOrder = anywhere(({ type }) => type.kind === 'scalar' && type.order);

/** Whether it has members that can be stepped over without being read. */
export const hasDetached = anywhere(({ at, size }) => at ?? size);

const runsToEnd = anywhere(
  ({ type }) => type.kind === 'run' && !type.count && !type.until,
  ({ size, at }) => !size && !at,
);

/** Whether it describes a whole file, so that the bytes after it are not another element. */
export function isWholeFile(type: Type): boolean {
  return hasAt(type) || runsToEnd(type);
}

/** Whether all the elements have one size, and their count is known without reading them. */
export function isRectangular({ element, until }: RunType): boolean {
  if (until) return false;
  return !isVariable(element) || (element.kind === 'run' && element.count !== undefined && isRectangular(element));
}
