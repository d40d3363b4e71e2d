import { batch, effect } from '@preact/signals';
import { lengthOf } from '../../src/core/bytes/range';
import { Cancelled, InputError, messageOf } from '../../src/core/errors';
import { parseAmount } from '../../src/core/values/offset-expression';
import type { ValueNode } from '../../src/core/values/value-tree';
import { formatCount, plural } from '../../src/core/wording';
import { snapshot } from '../document';
import { send } from '../host';
import { exportedBlock } from './exported';
import { widthOf, type Cell } from './sheet';
import { block, mark, marked, report, sheet, state } from './state';
import { tsvOf } from './tsv';
import { columnScroll, revealCell } from './viewport';

/** How long a copy may keep the page from drawing. */
const SLICE_MS = 30;

/** Throws unless `text` is a number below `length`. */
export function parseIndex(text: string, length: number): number {
  const index = parseAmount(text);
  if (index >= length)
    throw new InputError(`${formatCount(index)} is past the last index, ${formatCount(length - 1)}.`);
  return index;
}

export function goToRow(text: string): void {
  if (!text.trim()) return;
  const cell = {
    row: parseIndex(text, sheet.value!.rows),
    column: marked.value?.cursor.column ?? columnScroll.top.value,
  };
  batch(() => {
    mark({ anchor: cell, cursor: cell });
    revealCell(cell, true);
  });
}

export function exportBlock(): void {
  if (!sheet.value || !block.value) return;
  try {
    send({ kind: 'export', part: 'table', what: exportedBlock(sheet.value, block.value) });
  } catch (error) {
    report.value = { text: messageOf(error), failed: true };
  }
}

function settled(cell: Cell): Promise<ValueNode | undefined> | ValueNode | undefined {
  const now = sheet.value?.node(cell);
  if (!now?.pending) return now;
  return new Promise((resolve) => {
    const stop = effect(() => {
      const node = sheet.value?.node(cell);
      if (node?.pending) return;
      resolve(node);
      queueMicrotask(() => stop());
    });
  });
}

let copies = 0;

export function copyBlock(): void {
  const [shown, cells, bytes, mine] = [sheet.value, block.value, snapshot.value, ++copies];
  if (!shown || !cells) return;
  const view = () => JSON.stringify([state.value.key, sheet.value?.plane]);
  const viewAtStart = view();
  let lastPause = performance.now();
  const pause = async () => {
    if (performance.now() - lastPause > SLICE_MS) {
      report.value = { text: 'Copying…' };
      await new Promise((resolve) => setTimeout(resolve));
      lastPause = performance.now();
    }
    if (copies !== mine) throw new Cancelled();
    if (snapshot.value !== bytes || view() !== viewAtStart) {
      throw new InputError('Nothing was copied: the table changed meanwhile.');
    }
  };
  tsvOf(shown, cells, { snapshot: bytes, settled, pause }).then(
    (text) => {
      send({ kind: 'copyText', text });
      report.value = { text: `Copied ${plural(lengthOf(cells.rows) * widthOf(cells), 'cell')}` };
    },
    (error) => {
      if (copies === mine) report.value = { text: messageOf(error), failed: true };
    },
  );
}
