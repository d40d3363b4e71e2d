import assert from 'node:assert/strict';
import fc from 'fast-check';
import { KnownBytes } from '../../media/editing/known-bytes';

describe('the bytes that a page knows', () => {
  it('follow edits as a plain array does, where undefined is a byte that is not known', () => {
    const span = fc.tuple(fc.nat(3000), fc.nat(40), fc.uint8Array({ maxLength: 40 }), fc.boolean());
    const property = fc.property(fc.array(fc.array(span, { maxLength: 3 }), { maxLength: 15 }), (changes) => {
      const first = Uint8Array.from({ length: 10_000 }, (_, i) => i % 251);
      const twin: (number | undefined)[] = [...first];
      const known = new KnownBytes(1000);
      known.add(0, first);
      for (const spans of changes) {
        let end = 0;
        const splices = spans.map(([gap, cut, bytes, told]) => {
          const start = Math.min(twin.length, end + gap);
          end = Math.min(twin.length, start + cut);
          return { range: { start, end }, length: bytes.length, bytes: told ? bytes : undefined };
        });
        known.apply(splices);
        for (const { range, length, bytes } of splices.toReversed()) {
          twin.splice(range.start, range.end - range.start, ...(bytes ?? Array(length).fill(undefined)));
        }
      }
      for (let start = 0; start < twin.length; start += 97) {
        const part = twin.slice(start, start + 97);
        const found = known.peek({ start, end: start + part.length });
        assert.deepEqual(found && [...found], part.includes(undefined) ? undefined : part);
      }
    });
    fc.assert(property, { seed: 6, numRuns: 100 });
  });

  it('lose the farthest first, past 4 GiB too', () => {
    const known = new KnownBytes(2);
    const starts = [0, 2 ** 40, 2 ** 40 + 10];
    for (const start of starts) known.add(start, Uint8Array.of(7));
    const found = starts.map((start) => known.peek({ start, end: start + 1 })?.[0]);
    assert.deepEqual(found, [undefined, 7, 7]);
  });
});
