import { activeTree } from '../applied';
import { LayoutView } from './layout-view';

/** The layout of the type in the type bar. */
export function LayoutTab() {
  const tree = activeTree.value;
  return tree ? <LayoutView key={tree.choice.spelling} choice={tree.choice} type={tree.type} /> : null;
}
