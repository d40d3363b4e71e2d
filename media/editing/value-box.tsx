import { render } from 'preact';
import { InputError, messageOf } from '../../src/core/errors';
import { hexText } from '../../src/core/text/byte-text';
import { editableValue, replacementFor, storesPlaces, type Editable } from '../../src/core/values/value-edit';
import type { ValueNode } from '../../src/core/values/value-tree';
import { plural } from '../../src/core/wording';
import { trees } from '../applied';
import { bytesNow, onChange } from '../document';
import { chordOf, consume, dispatchKey } from '../parts/keys';
import { keepEditingKeys } from '../parts/text-box';
import { editProblem, mayEdit, replace } from './edits';
import './editing.css';

const MIN_WIDTH_PX = 140;
/** What a message under the box needs. */
const MESSAGE_PX = { width: 300, height: 110 };

/** Where the value stands, in CSS pixels of the page. */
export type Place = Pick<DOMRect, 'left' | 'top' | 'width' | 'height'>;

let movesSoFar = 0;
onChange((change) => {
  if (change.some(({ range, length }) => length !== range.end - range.start)) movesSoFar++;
});

/** Brings the row with this id into view. */
export function valuePlace(rowId: string): Place | undefined {
  const row = document.getElementById(rowId);
  row?.scrollIntoView({ block: 'nearest' });
  const value = row?.querySelector('.value')?.getBoundingClientRect();
  const whole = row?.getBoundingClientRect();
  return value && whole && { left: value.left - 5, width: value.width + 5, top: whole.top, height: whole.height };
}

export function editNode(node: ValueNode, place: Place | undefined, typed?: string): void {
  editValue(node.path, () => editableValue(node, bytesNow), place, typed);
}

/** Opens a text box over a value, with `typed` in place of its text if given. */
export function editValue(name: string, open: () => Editable, place: Place | undefined, typed?: string): void {
  if (!place || !mayEdit()) return;
  try {
    showBox(name, open(), place, typed);
  } catch (error) {
    editProblem.value = `${name} cannot be edited here: ${messageOf(error)}.`;
  }
}

/** Throws unless the value is set. A change of length is made only if it is `confirmed`. */
function setValue(name: string, value: Editable, text: string, moves: number, confirmed: boolean): void {
  const bytes = replacementFor(value, text);
  if (!bytes) return;
  const range = { start: value.start, end: value.start + value.bytes.length };
  const now = bytesNow(range);
  if (moves !== movesSoFar || !now || hexText(now) !== hexText(value.bytes)) {
    throw new InputError('The bytes have changed since this box opened');
  }
  const growth = bytes.length - value.bytes.length;
  const resized = `This makes ${name} ${plural(Math.abs(growth), 'byte')} ${growth > 0 ? 'longer' : 'shorter'}`;
  if (growth !== 0 && trees.value.some(({ type }) => storesPlaces(type))) {
    throw new InputError(`${resized}, which would break the offsets or sizes that the file stores`);
  }
  if (growth !== 0 && !confirmed) throw new NeedsConsent(`${resized} and moves every later byte`);
  replace([{ range, bytes }], { label: `Set ${name}` });
}

class NeedsConsent extends InputError {}

/** Rendered at once and apart from the panels, which may wait a frame, so that the box gets the very next key. */
function showBox(name: string, value: Editable, place: Place, typed?: string): void {
  const opener = document.activeElement as HTMLElement | null;
  const holder = document.body.appendChild(document.createElement('div'));
  const moves = movesSoFar;
  const listening = new AbortController();
  let warnedOf: string | undefined;

  function close(refocus: boolean) {
    listening.abort();
    if (refocus) opener?.focus();
    render(null, holder);
    holder.remove();
  }

  function commit(confirms: boolean): boolean {
    try {
      setValue(name, value, input.value, moves, confirms && warnedOf === input.value);
      close(true);
      return true;
    } catch (error) {
      warnedOf = error instanceof NeedsConsent ? input.value : undefined;
      draw(`${messageOf(error)}.${warnedOf === undefined ? '' : ' Press Enter again to do so.'}`);
      return false;
    }
  }

  function leave(refocus: boolean) {
    try {
      setValue(name, value, input.value, moves, false);
    } catch (error) {
      // After the click that left the box, which clears notices as it moves the cursor.
      setTimeout(() => (editProblem.value = `${name} was not changed. ${messageOf(error)}.`));
    }
    close(refocus);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.isComposing) return;
    // A save takes the value along, and must not seem to when the value is refused.
    if (chordOf(event) === 'Ctrl+S') return commit(false) ? undefined : consume(event);
    keepEditingKeys(event);
    dispatchKey(event, { Enter: () => commit(true), Tab: () => commit(false), Escape: () => close(true) });
  }

  function draw(problem?: string) {
    const width = Math.min(Math.max(MIN_WIDTH_PX, place.width), innerWidth);
    const left = Math.max(0, Math.min(place.left, innerWidth - width));
    const sides = [
      place.top + MESSAGE_PX.height > innerHeight && 'above',
      left + MESSAGE_PX.width > innerWidth && 'end',
    ];
    render(
      <div class="value-box" role="dialog" aria-label={`Edit ${name}`} style={{ left, top: place.top, width }}>
        <input
          aria-label={`Value of ${name}`}
          aria-invalid={problem !== undefined}
          spellcheck={false}
          style={{ height: place.height }}
          onInput={() => draw()}
          onKeyDown={onKeyDown}
        />
        {problem && (
          <span class={['input-problem', ...sides.filter(Boolean)].join(' ')} role="alert">
            {problem}
          </span>
        )}
      </div>,
      holder,
    );
  }

  draw();
  const input = holder.querySelector('input')!;
  input.value = typed ?? value.text;
  input.focus();
  if (typed === undefined) input.select();
  const { signal } = listening;
  // The box waits while the user fetches a value from another window.
  input.addEventListener('blur', () => document.hasFocus() && leave(false), { signal });
  addEventListener('wheel', () => leave(true), { signal, capture: true, passive: true });
  addEventListener('pointerdown', ({ target }) => holder.contains(target as Node) || leave(false), {
    signal,
    capture: true,
  });
}
