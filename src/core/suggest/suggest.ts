import { lengthOf, type Range } from '../bytes/range';
import type { Snapshot } from '../bytes/snapshot';
import type { JobContext } from '../jobs/job';
import { SCALARS } from '../types/scalars';
import type { FixedType } from '../types/type';
import { describe, type Candidate, type Suggestion } from './describe';
import { fitDeclared, fitRecord, fitScalar, GUESSES } from './fit';
import { plainVerdict, readSample, type Block } from './sample';
import { leadingCounts, likelyStrides, MAX_STRIDE, type LeadingCount } from './structure';

export interface SuggestRequest {
  readonly range: Range;
  /** The user's own structs. */
  readonly declared?: readonly FixedType[];
}

export interface Suggestions {
  /** The likeliest first. With a `verdict`, only readings whose size is evidence by itself. */
  readonly suggestions: readonly Suggestion[];
  /** Why nothing fits. */
  readonly verdict?: string;
}

const ORDERS = ['little', 'big'] as const;
const MAX_SUGGESTIONS = 8;
/** All of these are in bits for each byte. */
const RANDOM_BITS = 7.75;
const LEFTOVER_COST = 0.1;
const COUNT_GAIN = 0.4;
const FEWEST_BYTES = 16;

/** Ranks the readings of a range by how cheaply each predicts a bounded sample of it. */
export async function suggestTypes(
  snapshot: Snapshot,
  { range, declared = [] }: SuggestRequest,
  context: JobContext,
): Promise<Suggestions> {
  const room = lengthOf(range);
  if (room === 0) return { suggestions: [], verdict: 'There are no bytes here.' };
  const sample = await readSample(snapshot, range);
  const candidates: Candidate[] = [];
  for (const count of [undefined, ...leadingCounts(sample[0].bytes, room)]) {
    for (const candidate of candidatesOf(sample, range, declared, count)) {
      context.checkCancelled();
      candidates.push(candidate);
    }
  }
  const scoreOf = ({ fit, count }: Candidate) =>
    fit.score + ((range.end - fit.start) % fit.stride === 0 ? 0 : LEFTOVER_COST) - (count ? COUNT_GAIN : 0);
  candidates.sort((a, b) => scoreOf(a) - scoreOf(b));

  const fitting = candidates.filter(({ fit }) => fit.bits < RANDOM_BITS);
  const verdict =
    plainVerdict(sample) ??
    (room < FEWEST_BYTES ? 'These are too few bytes to tell.' : undefined) ??
    (fitting.length === 0 ? 'No reading predicts the bytes: they look random, compressed or encrypted.' : undefined);
  const offered = verdict
    ? candidates.filter(({ count, declared, fit }) => count ?? (declared && fit.stride === room))
    : fitting;
  return { suggestions: distinct(offered, sample, range), verdict };
}

function* candidatesOf(
  sample: readonly Block[],
  range: Range,
  declared: readonly FixedType[],
  count: LeadingCount | undefined,
): Generator<Candidate> {
  const start = range.start + (count?.length ?? 0);
  const room = range.end - start;
  const fits = (size: number) => (count ? size === count.stride : size <= room);
  const strides = count ? [count.stride].filter((stride) => stride <= MAX_STRIDE) : likelyStrides(sample, room);
  for (const order of count ? [count.order] : ORDERS) {
    for (const scalar of GUESSES) {
      if (fits(SCALARS[scalar].size)) yield { fit: fitScalar(sample, start, scalar, order), count };
    }
    for (const stride of strides) {
      const fit = fitRecord(sample, { start, stride }, order);
      if (fit.columns.length > 1) yield { fit, count };
    }
    for (const [index, type] of declared.entries()) {
      if (!fits(type.size) || room % type.size !== 0) continue;
      yield { fit: fitDeclared(sample, start, type, order), count, declared: { index, type } };
    }
  }
}

/** Leaves out what only repeats a better reading: its other sign or order, or several of its records as one. */
function distinct(candidates: readonly Candidate[], sample: readonly Block[], range: Range): Suggestion[] {
  const kept: Candidate[] = [];
  for (const candidate of candidates) {
    if (kept.length < MAX_SUGGESTIONS && !kept.some((better) => repeats(candidate, better))) kept.push(candidate);
  }
  return kept.map((candidate) => describe(candidate, sample[0], range));
}

function repeats({ fit, declared }: Candidate, better: Candidate): boolean {
  if (fit.start !== better.fit.start) return false;
  if (declared) return declared.index === better.declared?.index;
  if (fit.columns.length > 1) return fit.stride % better.fit.stride === 0 && better.fit.stride > 1;
  const [column, other] = [fit.columns[0], better.fit.columns[0]];
  return (
    !better.declared &&
    fit.stride === better.fit.stride &&
    column.bits === other.bits &&
    column.surprise === other.surprise
  );
}
