import { tryDump } from './dumps';
import { median, scaled, type Benchmark, type Figure } from './measure';

/** The scoring's constants were chosen on the seeds below 1,000, so those prove nothing. */
const FIRST_SEED = 1_000_000;

export default (async () => {
  const trials: { group: string; right: boolean; exact: boolean; ms: number }[] = [];
  for (let i = 0; i < scaled(500); i++) {
    const start = performance.now();
    const { dump, right, exact } = await tryDump(FIRST_SEED + i);
    trials.push({ group: dump.group, right, exact, ms: performance.now() - start });
  }
  const wrong = (name: string, results: boolean[]): Figure => ({
    name: `${name} (${results.length} dumps)`,
    unit: '%',
    value: (100 * results.filter((result) => !result).length) / results.length,
  });
  const of = (group: string) => trials.filter((trial) => trial.group === group);
  const groups = [...new Set(trials.map(({ group }) => group))].sort();
  return [
    {
      ...wrong(
        'Suggest Type: first suggestion wrong',
        trials.map(({ right }) => right),
      ),
      target: { value: 10 },
    },
    ...groups.map((group) =>
      wrong(
        `Suggest Type: wrong of ${group}`,
        of(group).map(({ right }) => right),
      ),
    ),
    wrong(
      'Suggest Type: wrong, or any field of a record not found',
      trials.map(({ exact }) => exact),
    ),
    { name: 'Suggest Type: making and ranking a dump, median', unit: 'ms', value: median(trials.map(({ ms }) => ms)) },
  ];
}) satisfies Benchmark;
