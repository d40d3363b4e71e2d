import { lengthOf } from '../../src/core/bytes/range';
import type { Snapshot } from '../../src/core/bytes/snapshot';
import { InputError } from '../../src/core/errors';
import { characterAt, escapeCharacter } from '../../src/core/text/quoted';
import { HEX } from '../../src/core/text/byte-text';
import { previewRange, valueText } from '../../src/core/values/value-text';
import type { ValueNode } from '../../src/core/values/value-tree';
import { formatCount, plural } from '../../src/core/wording';
import { isString } from '../data/leaves';
import { indexesIn, widthOf, type Block, type Cell, type Sheet } from './sheet';

const MAX_CELLS = 1_000_000;
const MAX_CHARACTERS = 32_000_000;
/** Cells that are read together. */
const BATCH = 256;

export interface CellSource {
  readonly snapshot: Snapshot;
  /** A cell's value once it is no longer pending. */
  settled(cell: Cell): Promise<ValueNode | undefined> | ValueNode | undefined;
  /** Called between batches. What it throws ends the copy. */
  pause(): Promise<void> | void;
}

/** A block as tab-separated lines, under a line of headings if it is whole columns of named fields. */
export async function tsvOf(sheet: Sheet, block: Block, source: CellSource): Promise<string> {
  const width = widthOf(block);
  const count = lengthOf(block.rows) * width;
  if (count > MAX_CELLS)
    throw tooMuch(`${plural(count, 'cell')} are selected, and the limit is ${formatCount(MAX_CELLS)}`);
  const columns = indexesIn(block.columns);
  const headed = lengthOf(block.rows) === sheet.rows && count > 1 && !sheet.isMatrix && sheet.leafOf(0).path !== '';
  let text = headed ? `${columns.map((column) => textField(sheet.heading(column))).join('\t')}\n` : '';
  for (let first = 0; first < count; first += BATCH) {
    const nodes = await Promise.all(
      Array.from({ length: Math.min(BATCH, count - first) }, async (_, i) =>
        source.settled({
          row: block.rows.start + Math.floor((first + i) / width),
          column: columns[(first + i) % width],
        }),
      ),
    );
    const toRead = nodes.reduce((sum, node) => sum + (node ? lengthOf(rangeToCopy(node)) : 0), 0);
    if (text.length + toRead > MAX_CHARACTERS) throw tooMuch(`the limit is ${plural(MAX_CHARACTERS, 'character')}`);
    const fields = await Promise.all(
      nodes.map(async (node) => (node ? fieldOf(node, await source.snapshot.read(rangeToCopy(node))) : '')),
    );
    text += fields.map((field, i) => field + ((first + i + 1) % width === 0 ? '\n' : '\t')).join('');
    await source.pause();
  }
  return count === 1 ? text.slice(0, -1) : text;
}

function tooMuch(reason: string): InputError {
  return new InputError(`Nothing was copied: ${reason}. Export takes any size.`);
}

function rangeToCopy(node: ValueNode) {
  return isString(node.type) ? (node.text ?? node.range) : previewRange(node);
}

function fieldOf(node: ValueNode, bytes: Uint8Array): string {
  if (isString(node.type)) return textField(stringOf(node, bytes));
  const { text } = valueText(node, bytes);
  return Number.isFinite(Number(text)) ? text : textField(text);
}

/** All of a string, without quotes. What a clipboard or a reader would lose is escaped as in C. */
function stringOf({ type, order }: ValueNode, bytes: Uint8Array): string {
  const unit = type.kind === 'array' ? type.element.size : 1;
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const found = characterAt(bytes, at, unit, order);
    if (found?.codePoint === 0 && type.kind === 'array') break;
    const character = found && String.fromCodePoint(found.codePoint);
    if (!found || !character) for (const byte of bytes.subarray(at, at + unit)) text += `\\x${HEX[byte]}`;
    else text += /[^\P{Cc}\t\n\r]/u.test(character) ? escapeCharacter(found.codePoint, '') : character;
    at += found?.length ?? unit;
  }
  return text;
}

/** An apostrophe keeps a spreadsheet from taking text for a formula or a number; quotes keep it in one cell. */
function textField(text: string): string {
  const safe = /^\s*([=+\-@]|[\d.,]+(e[+-]?\d+)?\s*$)/i.test(text) ? `'${text}` : text;
  return /["\t\n\r]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}
