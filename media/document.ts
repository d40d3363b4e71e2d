import { batch, computed, signal } from '@preact/signals';
import { PagedSnapshot } from '../src/core/bytes/paged-snapshot';
import { intersect, type Range } from '../src/core/bytes/range';
import { messageOf } from '../src/core/errors';
import type { DocumentState, GridSettings } from '../src/protocol';
import { onMessage, readFromHost } from './host';
import { openingBytes } from './opening';

const PAGING = { pageSize: 16 * 1024, maxPages: 512 };

/** Undefined until the extension has answered. */
export const documentState = signal<DocumentState | undefined>(undefined);
export const fileSize = computed(() => documentState.value?.size ?? 0);
export const readFailure = signal<string | undefined>(undefined);
export const settings = signal<GridSettings>({ bytesPerRow: 16, groupSize: 4, offsetRadix: 'hex', baseAddress: 0n });

const arrivals = signal(0);
const revision = computed(() => documentState.value?.revision ?? 0);

export const snapshot = computed(() => {
  const mine = revision.value;
  const onSettled = (error?: unknown) => {
    if (revision.peek() !== mine) return;
    if (error) readFailure.value = messageOf(error);
    arrivals.value++;
  };
  const load = async (range: Range) => openingBytes(mine, range) ?? readFromHost(mine, range);
  return new PagedSnapshot(fileSize.value, load, PAGING, onSettled);
});

/** The part of `range` that is in the file. While it loads: undefined, and the caller runs again when a page arrives. */
export function bytesNow(range: Range): Uint8Array | undefined {
  const bytes = snapshot.value.peek(intersect(range, { start: 0, end: fileSize.value }));
  if (!bytes) void arrivals.value;
  return bytes;
}

/** An offset as the grid shows it, without a prefix. */
export function offsetDigits(offset: number): string {
  const { baseAddress, offsetRadix } = settings.value;
  return (BigInt(offset) + baseAddress).toString(offsetRadix === 'hex' ? 16 : 10).toUpperCase();
}

export function offsetText(offset: number): string {
  return (settings.value.offsetRadix === 'hex' ? '0x' : '') + offsetDigits(offset);
}

onMessage('settings', (message) => (settings.value = message.settings));

onMessage('document', (message) =>
  batch(() => {
    if (message.document.revision !== revision.value) readFailure.value = undefined;
    documentState.value = message.document;
  }),
);
