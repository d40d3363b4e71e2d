import { spawnSync } from 'node:child_process';
import { toolPath } from '../../scripts/setup/system-packages.mjs';

/** One line of the report. */
export interface Figure {
  name: string;
  unit: string;
  value: number;
  /** What it is compared with, measured in the same run and unit. */
  peer?: { name: string; value: number };
  /** The most that is allowed: of the value itself, of its ratio to the peer, or of its excess over the peer. */
  target?: { value: number } | { ratio: number } | { excess: number };
}

/** The default export of a `*.bench.ts`. `scratch` is an empty folder that is removed afterwards. */
export type Benchmark = (scratch: string) => Promise<Figure[]>;

/** BINLENS_BENCH_SCALE=0.01 shrinks every size, to check that the benchmarks run. */
export const SCALE = Number(process.env.BINLENS_BENCH_SCALE ?? 1);
if (!(SCALE > 0)) throw new Error(`BINLENS_BENCH_SCALE is ${process.env.BINLENS_BENCH_SCALE}, not a positive number.`);

/** `size` at this run's scale, as a whole number of `step`s and at least one. */
export const scaled = (size: number, step = 1) => Math.max(1, Math.round((size * SCALE) / step)) * step;

/** The value below which `fraction` of the samples lie. */
export function quantile(samples: number[], fraction: number) {
  const sorted = samples.toSorted((a, b) => a - b);
  const at = (sorted.length - 1) * fraction;
  return (sorted[Math.floor(at)] + sorted[Math.ceil(at)]) / 2;
}

export const median = (samples: number[]) => quantile(samples, 0.5);

/** Runs each contender once a round, starting with another each round, so that drift of the machine hits all alike. */
export async function interleave<Name extends string, Sample>(
  contenders: Record<Name, () => Sample | Promise<Sample>>,
  rounds: number,
) {
  const names = Object.keys(contenders) as Name[];
  const samples = Object.fromEntries(names.map((name) => [name, [] as Sample[]])) as Record<Name, Sample[]>;
  for (let round = 0; round < rounds; round++) {
    for (const index of names.keys()) {
      const name = names[(index + round) % names.length];
      samples[name].push(await contenders[name]());
    }
  }
  return samples;
}

/** Wall-clock seconds from start to exit, and peak resident megabytes (10^6 bytes), of a command that must succeed. */
export function measureProcess(command: string[]) {
  const time = toolPath('time');
  const start = performance.now();
  const { status, stderr } = spawnSync(time, ['-f', '\n%M', ...command], {
    stdio: ['ignore', 'ignore', 'pipe'],
    encoding: 'utf8',
  });
  const seconds = (performance.now() - start) / 1000;
  if (status !== 0) throw new Error(`${command.join(' ')} failed:\n${stderr}`);
  return { seconds, megabytes: (Number(stderr.trim().split('\n').at(-1)) * 1024) / 1e6 };
}

/**
 * The median seconds and the highest peak memory of each command, run in turns.
 * `before` and `after` run around each one, untimed: to remove the last output, and to check the new one.
 */
export async function compareProcesses<Name extends string>(
  commands: Record<Name, string[]>,
  options: { rounds?: number; before?: (name: Name) => unknown; after?: (name: Name) => unknown } = {},
) {
  const names = Object.keys(commands) as Name[];
  const contender = (name: Name) => async () => {
    await options.before?.(name);
    const sample = measureProcess(commands[name]);
    await options.after?.(name);
    return sample;
  };
  const contenders = Object.fromEntries(names.map((name) => [name, contender(name)]));
  const samples = await interleave(contenders, options.rounds ?? 5);
  const summary = (name: Name) => ({
    seconds: median(samples[name].map(({ seconds }) => seconds)),
    megabytes: Math.max(...samples[name].map(({ megabytes }) => megabytes)),
  });
  return Object.fromEntries(names.map((name) => [name, summary(name)])) as Record<Name, ReturnType<typeof summary>>;
}
