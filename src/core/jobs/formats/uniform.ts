import { InputError } from '../../errors';
import type { Contents } from './format';
import {
  containsItself,
  type NumberShape,
  type OpaqueShape,
  type RecordShape,
  type Shape,
  type TextShape,
} from './shape';

/** A shape as a declaration sees it: an array, of rank 0 or more, of something that is no array. */
export interface Declared {
  readonly dimensions: readonly number[];
  readonly base: NumberShape | TextShape | OpaqueShape | RecordShape | Extract<Shape, { kind: 'varint' }>;
}

/** For a format in which all elements have one type. `title` and `path` are for the refusal of any other. */
export function declared(shape: Shape, contents: Contents, title: string, path: string): Declared {
  const dimensions: number[] = [];
  for (let base = shape; ;) {
    if (base.kind === 'list' || base.kind === 'run') {
      if (base.kind === 'list') dimensions.push(base.count);
      else if (!base.single) dimensions.push(contents.lengthOf(base));
      base = base.item.shape;
    } else if (base.kind === 'member') {
      if (base.choices.length > 1) throw cannotHold(title, path, 'has more than one declaration');
      if (containsItself(base)) throw cannotHold(title, path, 'can contain itself');
      base = base.choices[0].shape;
    } else if (base.kind === 'stream') base = base.body;
    else return { dimensions, base };
  }
}

export function cannotHold(title: string, path: string, reason: string): InputError {
  const what = path ? `"${path.replace(/^\./, '')}"` : 'the element';
  return new InputError(`${title} cannot hold ${what}, which ${reason}. Select other fields, or export JSON Lines.`);
}

/** Whether a varint fits the 64-bit integer that it is declared as. */
export function fits64(value: bigint, signed: boolean): boolean {
  return value === (signed ? BigInt.asIntN(64, value) : BigInt.asUintN(64, value));
}
