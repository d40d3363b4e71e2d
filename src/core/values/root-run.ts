import type { Type } from '../types/type';
import { isVariable, type RunType } from '../types/variable';
import { countedRun } from './measure-run';
import { extentOf, type Placement } from './placement';
import type { Place } from './scope';
import { isWholeFile } from './traits';

/** The elements that a placement covers, as one value. */
export function rootRun(element: Type, placement: Placement, fileSize: number): Place & { readonly type: RunType } {
  const { start, end = fileSize, within } = placement;
  const count = isVariable(element)
    ? (placement.count ?? (!within && isWholeFile(element) ? 1 : undefined))
    : extentOf(element, placement, fileSize).count;
  const type = { ...countedRun(element, count), until: within?.until };
  return { type, start, limit: Math.max(start, Math.min(end, fileSize)), scope: within?.scope };
}
