/**
 * How many bits it takes to write down a column of numbers: each is predicted from those before it, and the error is
 * coded as its power of two, by frequency, and then its place among the values that the type can hold there. The right
 * type makes the errors small; a wrong one turns carries, signs and exponents into jumps.
 */
import { SCALARS, type ScalarId } from '../types/scalars';
import type { ColumnValues } from './column';

export type Pattern = 'constant' | 'counting' | 'cycling' | 'smooth' | 'clustered' | 'random';

export interface CodeLength {
  /** For each value. */
  readonly bits: number;
  /** Paid once, for values of this magnitude: programs write 1,000 more often than 1e9, and 0.5 more than 1e-40. */
  readonly surprise: number;
  readonly pattern: Pattern;
}

/** The bits of the fraction, and the exponent of the least normal value. */
const FLOATS: Partial<Record<ScalarId, { fraction: number; least: number }>> = {
  f16: { fraction: 10, least: -14 },
  bf16: { fraction: 7, least: -126 },
  f32: { fraction: 23, least: -126 },
  f64: { fraction: 52, least: -1022 },
};

/** The weights of the last value and of the one before it. With neither, the prediction is the median. */
const PREDICTORS = [
  { pattern: 'clustered', last: 0, older: 0 },
  { pattern: 'smooth', last: 1, older: 0 },
  { pattern: 'smooth', last: 2, older: -1 },
] as const;

const HISTORY = 2;
/** What it costs to say that a class of errors occurs, and how often. */
const CLASS_BITS = 5;
/** Classes of their own, beyond every exponent. */
const [EXACT, ZERO, NOT_FINITE] = [2000, 2001, 2002];

const scratch = new DataView(new ArrayBuffer(8));

export function canMeasure(scalar: ScalarId): boolean {
  return SCALARS[scalar].size <= 8;
}

export function codeLength({ runs, base }: ColumnValues, scalar: ScalarId): CodeLength {
  const raw = 8 * SCALARS[scalar].size;
  const values = runs.flat();
  if (values.length === 0) return { bits: raw, surprise: 0, pattern: 'random' };
  const surprise = mean(values, (value) => surpriseOf(value + base, scalar));
  const constant = values.every((value) => value === values[0]);
  const alone = Math.min(
    raw,
    mean(values, (value) => literalBits(value + base, scalar)),
  );
  if (constant) return { bits: alone / values.length, surprise, pattern: 'constant' };

  let best: CodeLength = { bits: alone, surprise, pattern: alone < raw ? 'clustered' : 'random' };
  if (runs.every((run) => run.length <= HISTORY)) return best;
  const median = Float64Array.from(values).sort()[values.length >> 1];
  const spacing = spacingOf(values, scalar);
  // Noise that fills an interval evenly is what classes of errors describe worst.
  const width = Math.max(...values) - Math.min(...values);
  const even = mean(values, (value) => Math.min(raw, Math.log2(1 + width / 2 ** spacing(value))));
  const bounded = even + (2 * alone) / values.length;
  if (bounded < best.bits) best = { bits: bounded, surprise, pattern: 'clustered' };

  for (const { pattern, last, older } of PREDICTORS) {
    const classes = new Map<number, number>();
    // The value that predictions start from has to be written down too.
    let [count, total] = [0, alone];
    for (const run of runs) {
      for (let i = HISTORY; i < run.length; i++, count++) {
        const value = run[i];
        const predicted = last ? last * run[i - 1] + older * run[i - 2] : median;
        const error = value - (Number.isFinite(predicted) ? predicted : 0);
        let kind = exponentOf(error);
        if (!Number.isFinite(value)) [kind, total] = [NOT_FINITE, total + raw];
        // A double has rounded such an integer, so its last bits were not predicted.
        else if (!FLOATS[scalar] && Math.abs(value) > 2 ** 53) total += Math.max(kind + 1, exponentOf(value) - 52);
        else if (error === 0 || isRounding(error, value, scalar)) kind = EXACT;
        else if (value === 0 && FLOATS[scalar]) kind = ZERO;
        else total += Math.min(raw, Math.max(0, kind + 1 - spacing(value)));
        classes.set(kind, (classes.get(kind) ?? 0) + 1);
      }
    }
    for (const uses of classes.values()) total += CLASS_BITS - uses * Math.log2(uses / count);
    const counts = older !== 0 && (classes.get(EXACT) ?? 0) > 0.95 * count;
    if (total / count < best.bits) best = { bits: total / count, surprise, pattern: counts ? 'counting' : pattern };
  }
  // Saying where a surprise is costs about as much as its value.
  const cycling = (2 * cycleStarts(runs) * (alone + 1)) / values.length;
  return cycling < best.bits ? { bits: cycling, surprise, pattern: 'cycling' } : best;
}

/** How many values are not what followed their predecessor the last time: few for a field such as `i % 3`. */
function cycleStarts(runs: ColumnValues['runs']): number {
  const next = new Map<number, number>();
  let misses = 0;
  for (const run of runs) {
    for (const [i, value] of run.entries()) {
      if (i === 0 || next.get(run[i - 1]) !== value) misses++;
      if (i > 0) next.set(run[i - 1], value);
    }
  }
  return misses;
}

/** Steps of 0.1 are even but for the last bits, whose own rhythm must not pass for that of a record. */
function isRounding(error: number, value: number, scalar: ScalarId): boolean {
  const float = FLOATS[scalar];
  return float !== undefined && float.fraction > 16 && exponentOf(error) <= exponentOf(value) - float.fraction + 1;
}

/** The exponent of the gap between a value and the next one that the column could hold. */
function spacingOf(values: readonly number[], scalar: ScalarId): (value: number) => number {
  const float = FLOATS[scalar];
  if (!float) return () => 0;
  // Floats that hold whole numbers, or that were widened, never use their last bits.
  let [lowest, fraction] = [Infinity, 0];
  for (const value of values) {
    if (value === 0 || !Number.isFinite(value)) continue;
    const used = fractionBits(value);
    lowest = Math.min(lowest, exponentOf(value) - used);
    fraction = Math.max(fraction, used);
  }
  return (value) => Math.max(lowest, exponentOf(value) - fraction, float.least - float.fraction);
}

/** A value with nothing to predict it from: its length, then its digits. */
function literalBits(value: number, scalar: ScalarId): number {
  const raw = 8 * SCALARS[scalar].size;
  const length = Math.log2(raw);
  if (value === 0) return length;
  if (!Number.isFinite(value)) return length + raw;
  const exponent = exponentOf(value);
  return length + 1 + (FLOATS[scalar] ? fractionBits(value) + 2 * Math.log2(2 + Math.abs(exponent)) : exponent);
}

function surpriseOf(value: number, scalar: ScalarId): number {
  const float = FLOATS[scalar];
  const raw = 8 * SCALARS[scalar].size;
  if (!float) return Math.log2(1 + Math.abs(value));
  if (value === 0) return 0;
  const exponent = exponentOf(value);
  return Number.isFinite(value) && exponent >= float.least ? Math.min(2 * raw, 4 + Math.abs(exponent)) : 2 * raw;
}

function exponentOf(value: number): number {
  scratch.setFloat64(0, value);
  return ((scratch.getUint16(0) >> 4) & 0x7ff) - 1023;
}

/** How many bits of the fraction are in use, up to the last that is set. */
function fractionBits(value: number): number {
  scratch.setFloat64(0, value);
  const [high, low] = [scratch.getUint32(0) | 0x100000, scratch.getUint32(4)];
  return low ? 21 + Math.clz32(low & -low) : Math.clz32(high & -high) - 11;
}

function mean(values: readonly number[], measure: (value: number) => number): number {
  return values.reduce((sum, value) => sum + measure(value), 0) / values.length;
}
