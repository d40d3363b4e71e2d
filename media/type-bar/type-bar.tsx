import type { ComponentChildren } from 'preact';
import { InputError } from '../../src/core/errors';
import { parseAmount, parseOffset } from '../../src/core/values/offset-expression';
import { extentOf, type Placement } from '../../src/core/values/placement';
import { formatCount, plural } from '../../src/core/wording';
import { activeTree, type AppliedTree } from '../applied';
import { fileSize, offsetText, settings } from '../document';
import { runCommand, send } from '../host';
import { OrderChoice } from '../parts/choice';
import { Icon, IconButton } from '../parts/icon';
import { Notice } from '../parts/notice';
import { TextBox } from '../parts/text-box';
import { cursor } from '../selection';

/** `children` go to the bar's right end. */
export function TypeBar({ children }: { children: ComponentChildren }) {
  const tree = activeTree.value;
  return (
    <>
      <div class="type-bar" role="group" aria-label="Applied type">
        {tree ? (
          <Controls tree={tree} />
        ) : (
          <>
            <button onClick={() => runCommand('applyStruct')}>Apply Struct…</button>
            <button onClick={() => runCommand('viewAsTypedArray')}>View as Typed Array…</button>
          </>
        )}
        <span class="bar-end">
          <button onClick={() => runCommand('chooseExport')}>Export…</button>
          {children}
        </span>
      </div>
      {tree && <Fit tree={tree} />}
    </>
  );
}

function Controls({ tree }: { tree: AppliedTree }) {
  const { id, choice, placement, type } = tree;
  const place = (change: Partial<Placement>) =>
    send({ kind: 'place', appliedId: id, placement: { ...placement, ...change } });
  const fitting = extentOf(type, { ...placement, count: undefined }, fileSize.value).count;
  const header = choice.header && decodeURIComponent(choice.header.split('/').at(-1)!);

  function moveTo(text: string) {
    const start = parseOffset(text, { cursor: cursor.value, size: fileSize.value, base: settings.value.baseAddress });
    place({ start, end: placement.end === undefined ? undefined : placement.end + start - placement.start });
  }

  function setCount(text: string) {
    const count = /^(|all|to end)$/i.test(text.trim()) ? undefined : parseAmount(text);
    if (count === 0) throw new InputError('The count must be 1 or more. Leave it empty for all that fit.');
    place({ count, end: undefined });
  }

  return (
    <>
      <span class="applied">
        <button class="dropdown" title="Change Type" onClick={() => runCommand('changeType')}>
          <span class="name">{choice.spelling}</span>
          <span class="detail">{[plural(type.size, 'byte'), header].filter(Boolean).join(', ')}</span>
          <Icon name="chevronDown" />
        </button>
        <IconButton icon="close" label="Remove Type" onClick={() => runCommand('removeType')} />
      </span>
      <TextBox label="at" value={offsetText(placement.start)} onCommit={moveTo} />
      <TextBox
        label="count"
        value={String(placement.count ?? (placement.end === undefined ? '' : fitting))}
        placeholder={`all ${formatCount(fitting)}`}
        onCommit={setCount}
      />
      <OrderChoice value={placement.order} onChange={(order) => place({ order })} />
    </>
  );
}

/** Says so when the elements do not fill their room exactly. */
function Fit({ tree: { type, placement } }: { tree: AppliedTree }) {
  const { count, leftover, missing } = extentOf(type, placement, fileSize.value);
  const elements = `${plural(count, 'element')} of ${plural(type.size, 'byte')}`;
  if (placement.start >= fileSize.value) {
    return (
      <Notice level="warning">The file now ends before {offsetText(placement.start)}, where the type starts.</Notice>
    );
  }
  if (missing > 0) {
    return (
      <Notice level="warning">
        The file has room for {elements}, not for {formatCount(count + missing)}.
      </Notice>
    );
  }
  if (leftover === 0) return null;
  return (
    <Notice level="info">
      {plural(leftover, 'byte')} left over after {elements}.
    </Notice>
  );
}
