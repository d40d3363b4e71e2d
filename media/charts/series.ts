import type { Series } from '../../src/core/values/series';
import { formatCount } from '../../src/core/wording';
import type { SubjectField } from '../data/fields';
import type { Subject } from '../data/subject';

export function seriesOf({ type, placement }: Subject, field: SubjectField): Series {
  return { type, placement, select: field.path };
}

export function nameOf(subject: Subject, field: SubjectField): string {
  return field.path || subject.type.name;
}

/** A value's place as code would write it: `[2][7]`, `[12].pos.x`. */
export function placeOf({ shape }: Subject, { path, perElement }: SubjectField, index: number): string {
  const parts = path.split('[:]');
  if (!perElement || parts.length > 2) return `${path} #${formatCount(index)}`;
  let rest = Math.floor(index / perElement);
  let place = '';
  for (const length of shape.slice(1).reverse()) {
    place = `[${rest % length}]${place}`;
    rest = Math.floor(rest / length);
  }
  return `[${rest}]${place}${/^[^[]/.test(path) ? '.' : ''}${parts.join(`[${index % perElement}]`)}`;
}

/** For a number that is worked out, not stored. */
export function roundedText(value: number, digits = 7): string {
  if (Number.isSafeInteger(value)) return String(value);
  const rounded = Number(value.toPrecision(digits));
  const shown = Number.isFinite(rounded) ? rounded : value;
  return Math.abs(shown) >= 2 ** 53 ? shown.toExponential() : String(shown);
}
