import { describeRemainder } from '../../core/jobs/export-report';
import type { ExportPreview } from '../../core/jobs/export/preview';
import { hexText } from '../../core/text/byte-text';
import { formatSize, plural } from '../../core/wording';
import type { Preview } from '../commands/form';
import { amountText } from '../output-file';
import type { Services } from '../services';
import type { Draft } from './draft';
import { requestOf } from './run-export';

const LINES = 4;
const LINE_LENGTH = 160;
const ROW_BYTES = 16;
/** The magic string, the version and the length of the text that follows. */
const NPY_PREAMBLE = 10;

/** The start and the size of what a draft would write. */
export async function previewOf(draft: Draft, services: Services, signal: AbortSignal): Promise<Preview> {
  const { source, ...request } = await requestOf(draft, services);
  const job = { source, name: 'previewExport', request } as const;
  const { head, bytes, exact, elements, prefixPending, result } = (await services.pool.run('read', job, {
    signal,
  })) as ExportPreview;
  const counted = elements === undefined ? '' : `${plural(elements, 'element')}, `;
  const summary = [
    exact ? amountText({ bytes, elements: elements ?? draft.elements }) : `${counted}about ${formatSize(bytes)}`,
    result && describeRemainder(result),
    prefixPending && 'the prefix is filled in last',
  ];
  const lines = linesOf(head, draft).slice(0, LINES);
  return { summary: summary.filter(Boolean).join('; '), lines: lines.map((line) => line.slice(0, LINE_LENGTH)) };
}

function linesOf(head: Uint8Array, { options: { format = 'raw' } }: Draft): string[] {
  const textOf = (bytes: Uint8Array) => new TextDecoder().decode(bytes);
  if (format === 'raw') return hexRows(head);
  if (format !== 'npy')
    return textOf(head)
      .split(/\r?\n/)
      .filter((line) => line.trim() && !line.startsWith('#include'));
  const end = head.indexOf(0x0a, NPY_PREAMBLE) + 1 || head.length;
  return [
    textOf(head.subarray(NPY_PREAMBLE, end))
      .replace(/^[^{]*/, '')
      .trim(),
    ...hexRows(head.subarray(end)),
  ];
}

function hexRows(bytes: Uint8Array): string[] {
  const rows = Array.from({ length: LINES }, (_, row) => bytes.subarray(row * ROW_BYTES, (row + 1) * ROW_BYTES));
  return rows.filter(({ length }) => length > 0).map(hexText);
}
