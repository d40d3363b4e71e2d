/** Up to three of `names` that `wanted` may be a slip for, the likeliest first. */
export function nearestNames(wanted: string, names: Iterable<string>): string[] {
  const word = wanted.toLowerCase();
  const most = Math.max(1, Math.floor(word.length / 3));
  const distanceTo = (name: string) => {
    const own = name.toLowerCase().split('::').at(-1) ?? '';
    const edits = Math.abs(own.length - word.length) > most ? Infinity : editDistance(word, own);
    return word.length > 2 && own.includes(word) ? Math.min(edits, most) : edits;
  };
  return [...new Set(names)]
    .map((name) => ({ name, distance: distanceTo(name) }))
    .filter(({ distance }) => distance <= most)
    .sort((a, b) => a.distance - b.distance || a.name.length - b.name.length)
    .slice(0, 3)
    .map(({ name }) => name);
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    row = next;
  }
  return row[b.length];
}
