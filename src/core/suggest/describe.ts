import type { Range } from '../bytes/range';
import { scalarText, viewOf } from '../types/codec';
import { SCALARS } from '../types/scalars';
import type { FixedType } from '../types/type';
import type { Placement } from '../values/placement';
import { formatCount, plural } from '../wording';
import type { Pattern } from './code-length';
import type { Fit } from './fit';
import type { Block } from './sample';
import type { LeadingCount } from './structure';

export interface Candidate {
  readonly fit: Fit;
  readonly count?: LeadingCount;
  readonly declared?: { readonly index: number; readonly type: FixedType };
}

export interface Suggestion extends Pick<Placement, 'start' | 'order'> {
  /** `f32`, `Particle`, `24-byte records`. */
  readonly title: string;
  /** One element, as C. */
  readonly spelling: string;
  /** Its place among the request's `declared`. */
  readonly declared?: number;
  readonly stride: number;
  /** The sizes that come before the elements. */
  readonly count?: LeadingCount;
  readonly reason: string;
  /** The first values. */
  readonly preview: string;
}

const PREVIEW_CHARACTERS = 90;

const PATTERN_WORDS: Record<Pattern, string> = {
  counting: 'counting',
  cycling: 'repeating',
  smooth: 'changing smoothly',
  clustered: 'in a narrow range',
  constant: 'constant',
  random: 'without a pattern',
};

export function describe({ fit, count, declared }: Candidate, head: Block, range: Range): Suggestion {
  const { start, order, stride } = fit;
  const name = declared?.type.name ?? arrayName(fit);
  const elements = Math.floor((range.end - start) / stride);
  const leftover = range.end - start - elements * stride;
  const size = count
    ? `Leading ${count.scalar} ${count.values.map(formatCount).join(' × ')} matches the size`
    : `${plural(elements, 'element')}${leftover ? `, ${plural(leftover, 'byte')} left over` : ''}`;
  return {
    title: name ?? `${stride}-byte records`,
    spelling: name ?? recordSpelling(fit),
    declared: declared?.index,
    start,
    order,
    stride,
    count,
    reason: `${size} · ${patternText(fit, declared !== undefined)} · ${Math.round(100 * (1 - fit.bits / 8))}% predictable`,
    preview: previewOf(fit, head),
  };
}

function arrayName({ columns }: Fit): string | undefined {
  const [{ scalar }] = columns;
  if (columns.some((column) => column.scalar !== scalar)) return undefined;
  return columns.length === 1 ? scalar : `${scalar}[${columns.length}]`;
}

/** Each member is named after its offset. It is packed, so that every ABI puts them there. */
function recordSpelling({ columns, stride }: Fit): string {
  const members = columns.map(({ scalar, offset }) => `${scalar} at${offset};`);
  return `struct __attribute__((packed)) Record${stride} { ${members.join(' ')} }`;
}

function patternText({ columns }: Fit, isDeclared: boolean): string {
  if (columns.length === 1) return PATTERN_WORDS[columns[0].pattern];
  if (isDeclared) return 'the size fits exactly';
  const [commonest] = Object.entries(PATTERN_WORDS)
    .map(([pattern, words]) => ({ words, uses: columns.filter((column) => column.pattern === pattern).length }))
    .sort((a, b) => b.uses - a.uses);
  return `${commonest.uses} of ${columns.length} fields ${commonest.words}`;
}

function previewOf({ start, stride, columns }: Fit, head: Block): string {
  const view = viewOf(head.bytes);
  const rows: string[] = [];
  for (let row = start - head.start; rows.join(', ').length <= PREVIEW_CHARACTERS; row += stride) {
    const present = columns.filter(({ offset, scalar }) => row + offset + SCALARS[scalar].size <= view.byteLength);
    if (present.length === 0) return rows.join(', ');
    const values = present.map(
      ({ offset, scalar, order, repeat = 1 }) =>
        scalarText(view, row + offset, scalar, order) + (repeat > 1 ? ' …' : ''),
    );
    rows.push(columns.length === 1 ? values[0] : `{${values.join(', ')}}`);
  }
  // A number that is cut short would be another number.
  const text = rows.join(', ');
  return `${text.slice(0, text.lastIndexOf(', ', PREVIEW_CHARACTERS))}, …`;
}
