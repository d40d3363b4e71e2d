import { computed, signal } from '@preact/signals';
import { intersect, lengthOf, type Range } from '../../src/core/bytes/range';
import type { PageEdit } from '../../src/protocol';
import { bytesNow, documentState, fileSize, sendEdit } from '../document';
import { runCommand } from '../host';
import { selection } from '../selection';
import type { Splice } from './known-bytes';

/** Why the last key did nothing. */
export const editProblem = signal<string | undefined>(undefined);
export const readOnly = computed(() => documentState.value?.readOnly ?? false);
for (const cause of [selection, readOnly]) cause.subscribe(() => (editProblem.value = undefined));

/** The mode that the extension has been asked for, so that the very next key follows it. */
const askedMode = signal<boolean | undefined>(undefined);
export const inserting = computed(() => askedMode.value ?? documentState.value?.inserting ?? false);
documentState.subscribe((state) => {
  if ((state?.inserting ?? false) === askedMode.peek()) askedMode.value = undefined;
});

export function toggleInsertMode(): void {
  askedMode.value = !inserting.value;
  runCommand('toggleInsertMode');
}

/** If not, it says why. */
export function mayEdit(): boolean {
  const state = documentState.value;
  editProblem.value = state?.readOnly ? `${state.name} is read-only, so nothing was changed.` : undefined;
  return editProblem.value === undefined;
}

/** For the undo stack, on which neighbours with the same `run` are one step. */
export interface Step {
  readonly label: string;
  readonly run?: number;
}

/** Replaces ranges that ascend. Returns what was done, or undefined after saying why not. */
export function replace(parts: readonly { range: Range; bytes: Uint8Array }[], step: Step): Splice[] | undefined {
  const splices = parts.map((part) => ({ ...part, length: part.bytes.length }));
  return commit({ kind: 'replace', parts }, splices, step);
}

/** Writes `bytes` over those at each of `starts`, and appends what runs past the end. */
export function overwrite(starts: readonly number[], bytes: Uint8Array, step: Step): Splice[] | undefined {
  if (starts.some((start, i) => i > 0 && start < starts[i - 1] + bytes.length)) {
    editProblem.value = `The cursors are too close together for ${bytes.length} bytes, so nothing was changed.`;
    return undefined;
  }
  const splices = starts.map((start) => ({ range: overwritten(start, bytes.length), length: bytes.length, bytes }));
  return commit({ kind: 'write', writes: starts.map((at) => ({ at, bytes })) }, splices, step);
}

/** Sets the first digit of the byte at each of `starts`. */
export function overwriteHighDigit(starts: readonly number[], digit: number, step: Step): Splice[] | undefined {
  const splices = starts.map((start) => {
    const range = overwritten(start, 1);
    const old = lengthOf(range) > 0 ? bytesNow(range)?.[0] : 0;
    return { range, length: 1, bytes: old === undefined ? old : Uint8Array.of((digit << 4) | (old & 0x0f)) };
  });
  // The extension keeps the other digit of a byte that has not loaded.
  const masked = { bytes: Uint8Array.of(digit << 4), mask: Uint8Array.of(0xf0) };
  const writes = splices.map(({ range, bytes }) => ({ at: range.start, ...(bytes ? { bytes } : masked) }));
  return commit({ kind: 'write', writes }, splices, step);
}

function overwritten(start: number, length: number): Range {
  return intersect({ start, end: start + length }, { start: 0, end: fileSize.value });
}

function commit(edit: PageEdit, splices: Splice[], step: Step): Splice[] | undefined {
  if (!mayEdit()) return undefined;
  if (sendEdit({ edit, ...step }, splices)) return splices;
  editProblem.value = 'The bytes were changing at that moment, so this edit was not made. Try again.';
  return undefined;
}
