import { InputError } from '../errors';
import { formatCount } from '../wording';
import { parseAmount } from './offset-expression';
import { parsePath } from './path';
import { childAt, childCount, type ValueNode } from './value-tree';

/**
 * The child to take at each level to reach `5000`, `[5000].pos.x` or `cells[1][2]`. A path that starts with a name is
 * taken from element `element`.
 */
export function findPath(root: ValueNode, text: string, element: number): number[] {
  const path = text.trim();
  const steps = /^\d/.test(path) ? [{ kind: 'index', index: parseAmount(path) } as const] : parsePath(path);
  if (steps[0]?.kind !== 'index') steps.unshift({ kind: 'index', index: element });
  let node = root;
  return steps.map((step) => {
    const where = node.path || node.type.name;
    const count = childCount(node);
    const isList = node.type.kind === 'array' || node.type.kind === 'run';
    if (node.pending) throw new InputError(`${where} is still being read. Try again in a moment.`);
    if (step.kind === 'slice') throw new InputError('Name one element, not a slice.');
    if (isList !== (step.kind === 'index')) throw new InputError(`${where} is ${isList ? '' : 'not '}an array.`);
    const index =
      step.kind === 'index'
        ? step.index
        : Array.from({ length: count }, (_, i) => childAt(node, i).name).indexOf(step.name);
    if (step.kind === 'member' && index < 0) throw new InputError(`${where} has no member "${step.name}".`);
    if (index >= count) {
      throw new InputError(
        count === 0 ? `${where} is empty.` : `The last element of ${where} is ${formatCount(count - 1)}.`,
      );
    }
    node = childAt(node, index);
    return index;
  });
}
