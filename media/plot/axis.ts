import { shareOf, type Levels } from '../../src/core/jobs/image/picture';
import { formatCount } from '../../src/core/wording';

export interface Tick {
  /** From 0 to 1 along the axis. */
  readonly at: number;
  readonly text: string;
}

/** At most about `most` round numbers. A dump can hold any doubles, so this must end for all of them. */
export function ticksOf(levels: Levels, most: number, whole: boolean): Tick[] {
  const { low, high } = levels;
  const rough = Math.max(high / most - low / most, whole ? 1 : 0);
  const power = Math.floor(Math.log10(rough));
  const factor = [1, 2, 5].find((each) => each * 10 ** power >= rough) ?? 10;
  const first = Math.ceil(low / factor / 10 ** power);
  const values = Array.from({ length: most + 2 }, (_, i) => Number(`${(first + i) * factor}e${power}`));
  const inside = [...new Set(values)].filter((value) => value >= low && value <= high);
  return (inside.length > 0 ? inside : [...new Set([low, high])]).map((value) => ({
    at: shareOf(value, levels),
    text: tickText(value),
  }));
}

function tickText(value: number): string {
  if (Number.isSafeInteger(value)) return formatCount(value);
  return Math.abs(value) < 1e-4 || Math.abs(value) >= 2 ** 53 ? value.toExponential() : String(value);
}
