import { AREAS, type NumberKernel } from '../../kernels/numbers';
import type { ScalarValue } from '../../types/codec';
import { momentsAt, scaleMoments, type Moments } from './moments';
import type { Block } from './value-source';

type Floats = Block['values'];

interface Sums {
  readonly min: number;
  readonly max: number;
  readonly origin: number;
  /** Of the values less the origin, and of the squares of those. */
  readonly sum: number;
  readonly squares: number;
}

export interface Survey {
  readonly nan: number;
  readonly positiveInfinite: number;
  readonly negativeInfinite: number;
  readonly finite: Floats;
  /** Absent if there is none. */
  readonly sums?: Sums;
}

export interface BlockSummary {
  readonly nan: number;
  readonly infinite: number;
  readonly finite?: { readonly min: ScalarValue; readonly max: ScalarValue; readonly moments: Moments };
}

/** Values beyond this, or all below its inverse, are scaled so that their squares neither overflow nor vanish. */
const EXTREME = 2 ** 400;
const SCALE = 2 ** 600;
/** Sums are taken again from the mean when subtracting it would cost more than 10 bits. */
const MOST_CANCELLATION = 2 ** 10;

/** A guess at an origin that is near enough to the mean: 0, which is quickest, unless the values cluster far from it. */
function originOf(values: Floats): number {
  const first = values[0];
  const spread = Math.max(Math.abs(values[values.length >> 1] - first), Math.abs(values[values.length - 1] - first));
  return Math.abs(first) < spread * 16 ? 0 : first;
}

function sumsOf({ call, memory }: NumberKernel, values: Floats, origin = originOf(values)): Sums {
  if (values instanceof Float32Array) call.sumsOfSingles(values.byteOffset, values.length, origin);
  else call.sumsOfDoubles(values.byteOffset, values.length, origin);
  const results = new Float64Array(memory, AREAS.results, 4);
  return { min: results[0], max: results[1], origin, sum: results[2], squares: results[3] };
}

function keepFinite({ call, memory }: NumberKernel, values: Floats, scale: number): Float64Array {
  const kept = call.keepFinite(values.byteOffset, values.length, values.BYTES_PER_ELEMENT, AREAS.scratch, scale);
  return new Float64Array(memory, AREAS.scratch, kept);
}

/** One quick pass, and a careful one only if a sum shows that not every value is finite. `values` is not empty. */
export function survey(kernel: NumberKernel, values: Floats): Survey {
  const sums = sumsOf(kernel, values);
  if (Number.isFinite(sums.sum)) return { nan: 0, positiveInfinite: 0, negativeInfinite: 0, finite: values, sums };
  const finite = keepFinite(kernel, values, 1);
  const [nan, positiveInfinite] = new Float64Array(kernel.memory, AREAS.results, 2);
  const negativeInfinite = values.length - finite.length - nan - positiveInfinite;
  return {
    nan,
    positiveInfinite,
    negativeInfinite,
    finite,
    sums: finite.length > 0 ? sumsOf(kernel, finite) : undefined,
  };
}

export function summarize(kernel: NumberKernel, { values, exact }: Block): BlockSummary {
  if (exact) return { nan: 0, infinite: 0, finite: summarizeIntegers(kernel, exact) };
  const { nan, finite, sums } = survey(kernel, values);
  const infinite = values.length - finite.length - nan;
  if (!sums) return { nan, infinite };
  const { min, max } = sums;
  const largest = Math.max(-min, max);
  const scale = largest > EXTREME ? 1 / SCALE : largest > 0 && largest < 1 / EXTREME ? SCALE : 1;
  const moments =
    scale === 1
      ? momentsOf(kernel, finite, sums)
      : scaleMoments(momentsOf(kernel, keepFinite(kernel, finite, scale)), 1 / scale);
  return { nan, infinite, finite: { min, max, moments } };
}

function momentsOf(kernel: NumberKernel, values: Floats, sums = sumsOf(kernel, values)): Moments {
  const count = values.length;
  const deviations = ({ sum, squares }: Sums) => Math.max(0, squares - (sum / count) * sum);
  if (sums.squares > deviations(sums) * MOST_CANCELLATION)
    sums = sumsOf(kernel, values, sums.origin + sums.sum / count);
  return momentsAt(count, sums.origin, sums.sum / count, Math.sqrt(deviations(sums) / count));
}

/** Subtracts the least as an integer, since doubles cannot tell large neighbours apart. */
function summarizeIntegers(kernel: NumberKernel, exact: NonNullable<Block['exact']>): BlockSummary['finite'] {
  const distances = new Float64Array(kernel.memory, AREAS.scratch, exact.length);
  let [min, max] = [exact[0], exact[0]];
  if (ArrayBuffer.isView(exact)) {
    const signed = exact instanceof BigInt64Array;
    kernel.call.rebase(exact.byteOffset, exact.length, signed, AREAS.scratch);
    [min, max] = new (signed ? BigInt64Array : BigUint64Array)(kernel.memory, AREAS.results, 2);
  } else {
    for (const value of exact) {
      if (value < min) min = value;
      if (value > max) max = value;
    }
    for (const [i, value] of exact.entries()) distances[i] = Number(value - min);
  }
  const { count, mean, stddev } = momentsOf(kernel, distances);
  const origin = Number(min);
  return { min, max, moments: momentsAt(count, origin, Number(min - BigInt(origin)) + mean, stddev) };
}
