/** Random choices that one seed always repeats. */
export function dice(seed: number) {
  let state = seed;
  const below = (n: number) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * n);
  };
  const chance = (percent: number) => below(100) < percent;
  return {
    below,
    chance,
    pick: <T>(items: readonly T[]) => items[below(items.length)],
    maybe: (percent: number, text: string) => (chance(percent) ? text : ''),
    times: (n: number, make: () => string) => Array.from({ length: n }, make),
  };
}
