import { isDeepStrictEqual } from 'node:util';
import type { Range } from '../../core/bytes/range';
import { rangeText, type ExportDescription } from '../../core/invocation/export-description';
import type { ExportedElements } from '../../core/jobs/export-options';
import { ABIS } from '../../core/types/abi';
import type { Type } from '../../core/types/type';
import { isVariable } from '../../core/types/variable';
import { hasAt } from '../../core/values/traits';
import type { ShownElements } from '../../node/resolve-description';
import type { AppliedType } from '../../protocol';
import { describeChoice, pathOf } from '../described-types';
import type { Editor } from '../editor';
import type { Services } from '../services';
import { unwrapped } from './parts';

/** An export of the editor's that has no output yet. */
export interface Draft {
  readonly title: string;
  /** Names what is exported, for the output's default name. */
  readonly part: string;
  readonly options: Omit<ExportDescription, 'output'>;
  readonly shown?: ShownElements;
  /** Why `options` alone do not give `shown`, as a clause. */
  readonly unspelled?: string;
  /** How many elements the byte ranges hold, when they are whole ones. */
  readonly elements?: number;
}

export type DraftName = Pick<Draft, 'title' | 'part'>;

export function draftOfRanges(naming: DraftName, ranges: readonly Range[], { document }: Editor): Draft {
  return { ...naming, options: { file: pathOf(document.uri), range: ranges.map(rangeText) } };
}

/** `what` is all or a part of `applied`, and has its type unless `spelling` says otherwise. */
export function draftOfElements(
  naming: DraftName,
  { type, placement, select, shape }: ExportedElements,
  { choice, stale }: AppliedType,
  { document }: Editor,
  spelling = choice.spelling,
): Draft {
  const { start, count, end, order, within } = placement;
  // An `at` counts from the start of the room, and a nested layout may take its sizes from outer members.
  const isInner =
    isVariable(type) && within && (within.scope ?? within.until ?? (hasAt(type) && within.room.start !== start));
  const unspelled = stale
    ? `its header no longer gives ${choice.spelling}`
    : isInner
      ? 'reading these elements needs the value that holds them'
      : undefined;
  const options = {
    file: pathOf(document.uri),
    ...describeChoice({ ...choice, spelling }),
    endian: order === ABIS[choice.abi].order ? undefined : order,
    offset: start || undefined,
    count,
    end: end === document.state.size ? undefined : end,
    select: select?.some(Boolean) ? select : undefined,
    shape,
  };
  return { ...naming, options, shown: { type, within }, unspelled };
}

/** For elements that the user has picked out, which may be of a type from deep inside the applied one. */
export async function draftOfPicked(
  naming: DraftName,
  picked: ExportedElements,
  applied: AppliedType,
  editor: Editor,
  { types }: Services,
): Promise<Draft> {
  const what = unwrapped(picked);
  if (isDeepStrictEqual(what.type, applied.type)) return draftOfElements(naming, what, applied, editor);
  let element = what.type;
  let bounds = '';
  for (; element.kind === 'array'; element = element.element) bounds += `[${element.count}]`;
  const spelling = (isDeepStrictEqual(element, applied.type) ? applied.choice.spelling : element.name) + bounds;
  const named = await types.resolve({ ...applied.choice, spelling }).catch(() => undefined);
  const draft = draftOfElements(naming, what, applied, editor, spelling);
  return named && readsAlike(named, what.type) ? draft : { ...draft, unspelled: `--type cannot name ${spelling}` };
}

function readsAlike(a: Type, b: Type): boolean {
  if (a.kind === 'array' && b.kind === 'array') return a.count === b.count && readsAlike(a.element, b.element);
  return isDeepStrictEqual(a, b);
}
