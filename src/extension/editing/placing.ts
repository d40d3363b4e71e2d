import { replaceWith, type Edit } from '../../core/bytes/edit';
import { lengthOf, type Range } from '../../core/bytes/range';
import { isExtended, selectedRanges, type Selection } from '../../core/bytes/selection';
import type { Snapshot } from '../../core/bytes/snapshot';
import { InputError } from '../../core/errors';
import { formatOffset, plural } from '../../core/wording';
import type { PageEdit } from '../../protocol';

type Write = Extract<PageEdit, { kind: 'write' }>['writes'][number];

const NO_BYTES = new Uint8Array();

/** What `length` bytes at `start` cover of a file, whose end they may pass. */
function covered(start: number, length: number, size: number): Range {
  if (start > size) throw new InputError(`${formatOffset(start)} is past the end of the file. Nothing was changed.`);
  return { start, end: Math.min(start + length, size) };
}

/** Writes to the same bytes, as those of two bit-fields are, take effect in order. */
export async function editOfWrites(writes: readonly Write[], snapshot: Snapshot): Promise<Edit> {
  const spans: { start: number; end: number; masked: boolean }[] = [];
  for (const { at, bytes, mask } of writes.toSorted((a, b) => a.at - b.at)) {
    const last = spans.at(-1);
    const span = { start: at, end: at + bytes.length, masked: mask !== undefined };
    if (last && at <= last.end)
      Object.assign(last, { end: Math.max(last.end, span.end), masked: last.masked || span.masked });
    else spans.push(span);
  }
  return Promise.all(
    spans.map(async ({ start, end, masked }) => {
      const range = covered(start, end - start, snapshot.size);
      const result = new Uint8Array(end - start);
      if (masked) await snapshot.readInto(result.subarray(0, lengthOf(range)), start);
      for (const { at, bytes, mask } of writes.filter(({ at }) => at >= start && at < end)) {
        bytes.forEach((byte, i) => {
          const bits = mask?.[i] ?? 0xff;
          result[at - start + i] = (result[at - start + i] & ~bits) | (byte & bits);
        });
      }
      return replaceWith(range, result);
    }),
  );
}

/** Inserting replaces what is selected. Overwriting starts at the selection, and must fit several ranges exactly. */
export function editOfPaste(bytes: Uint8Array, selection: Selection, size: number, inserting: boolean): Edit {
  const ranges = isExtended(selection) ? selectedRanges(selection, size) : [];
  const start = ranges.at(0)?.start ?? Math.min(selection.cursor, size);
  if (inserting && ranges.length > 0) return ranges.map((range, i) => replaceWith(range, i === 0 ? bytes : NO_BYTES));
  if (ranges.length < 2) return [replaceWith(covered(start, inserting ? 0 : bytes.length, size), bytes)];
  const room = ranges.reduce((sum, range) => sum + lengthOf(range), 0);
  if (room !== bytes.length) {
    throw new InputError(
      `Nothing was pasted: the clipboard has ${plural(bytes.length, 'byte')}, and the ${ranges.length} ranges have ${room}.`,
    );
  }
  let used = 0;
  return ranges.map((range) => replaceWith(range, bytes.slice(used, (used += lengthOf(range)))));
}
