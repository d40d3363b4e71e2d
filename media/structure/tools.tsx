import { effect, signal } from '@preact/signals';
import { useEffect, useRef } from 'preact/hooks';
import { lengthOf } from '../../src/core/bytes/range';
import { messageOf } from '../../src/core/errors';
import { findPath } from '../../src/core/values/find-path';
import { copyOf, MAX_COPY_BYTES } from '../../src/core/values/value-copy';
import { activeTree, trees } from '../applied';
import { bytesNow, snapshot } from '../document';
import { onAction, send } from '../host';
import { Choice } from '../parts/choice';
import { Notice } from '../parts/notice';
import { keepEditingKeys, TextBox } from '../parts/text-box';
import { current, filterText, goTo, inHex, nodeAt, setFilter, textStyle } from './rows';

const RADIXES = [
  { value: 'decimal', text: 'Dec', title: 'Integers in decimal' },
  { value: 'hex', text: 'Hex', title: 'Integers in hex' },
] as const;

const copyProblem = signal<string | undefined>(undefined);
const wantsGoTo = signal(false);

export function Tools({ onArrive }: { onArrive: () => void }) {
  const bar = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (wantsGoTo.value) bar.current?.querySelector<HTMLElement>('.text-box input')?.focus();
    wantsGoTo.value = false;
  }, [wantsGoTo.value]);

  function goToElement(text: string) {
    const tree = activeTree.value;
    if (!tree || !text.trim()) return;
    const at = trees.value.indexOf(tree);
    goTo([at, ...findPath(tree.root, text, current.value?.[0] === at ? (current.value.at(1) ?? 0) : 0)]);
    onArrive();
  }

  return (
    <>
      <div ref={bar} class="panel-bar structure-tools">
        <TextBox label="Go to" value="" placeholder="[5000].x" onCommit={goToElement} />
        <input
          class="filter"
          aria-label="Filter by name"
          placeholder="Filter by name"
          spellcheck={false}
          value={filterText.value}
          onInput={(event) => setFilter(event.currentTarget.value)}
          onKeyDown={keepEditingKeys}
        />
        <Choice
          label="Integers"
          options={RADIXES}
          value={inHex.value ? 'hex' : 'decimal'}
          onChange={(radix) => (inHex.value = radix === 'hex')}
        />
      </div>
      {copyProblem.value && <Notice level="warning">{copyProblem}</Notice>}
    </>
  );
}

let stopCopying: (() => void) | undefined;

/** Copies the current row with all inside it, once its bytes have arrived. */
function copyCurrent(form: 'text' | 'json'): void {
  const address = current.value;
  if (!address) return;
  const { range } = nodeAt(address);
  if (lengthOf(range) <= MAX_COPY_BYTES) snapshot.value.prefetch(range);
  stopCopying?.();
  let done = false;
  stopCopying = effect(() => {
    if (done) return;
    try {
      const text = copyOf(nodeAt(address), form, bytesNow, textStyle.value);
      if (text === undefined) return;
      send({ kind: 'copyText', text });
    } catch (error) {
      copyProblem.value = messageOf(error);
    }
    done = true;
  });
}

current.subscribe(() => (copyProblem.value = undefined));
onAction('copyAsText', () => copyCurrent('text'));
onAction('copyAsJson', () => copyCurrent('json'));
onAction('goToElement', () => (wantsGoTo.value = true));
