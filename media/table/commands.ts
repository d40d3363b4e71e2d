import { batch } from '@preact/signals';
import { lengthOf } from '../../src/core/bytes/range';
import { Cancelled, InputError, messageOf } from '../../src/core/errors';
import { parseAmount } from '../../src/core/values/offset-expression';
import type { ValueNode } from '../../src/core/values/value-tree';
import { formatCount, plural } from '../../src/core/wording';
import { snapshot, version } from '../document';
import { send } from '../host';
import { exportedBlock } from './exported';
import { PENDING, whenSettled } from './settle';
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

export function exportBlock(withOptions: boolean): void {
  const [cells, { key }] = [block.value, state.value];
  if (!cells) return;
  const first = { row: cells.rows.start, column: cells.columns[0].start };
  whenSettled(
    () => (state.value.key !== key ? undefined : sheet.value?.element(first).pending ? PENDING : sheet.value),
    (shown) => {
      try {
        if (shown)
          send({ kind: 'export', part: 'table', withOptions, what: exportedBlock(shown, cells, snapshot.value.size) });
      } catch (error) {
        report.value = { text: messageOf(error), failed: true };
      }
    },
  );
}

function settled(cell: Cell): Promise<ValueNode | undefined> {
  return new Promise((resolve) =>
    whenSettled(() => {
      const node = sheet.value?.node(cell);
      return node?.pending ? PENDING : node;
    }, resolve),
  );
}

let copies = 0;

export function copyBlock(): void {
  const versionAtStart = version.value;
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
    if (version.value !== versionAtStart || view() !== viewAtStart) {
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
