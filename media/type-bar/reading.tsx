import { selectionOf } from '../../src/core/bytes/selection';
import type { AppliedTree } from '../applied';
import { fileSize, offsetText } from '../document';
import { Notice } from '../parts/notice';
import { select } from '../selection';

export function IndexProgress({ tree }: { tree: AppliedTree }) {
  const share = tree.decoding.progress.value;
  if (share === undefined) return null;
  return (
    <span class="index-progress">
      <progress aria-label="Indexing" value={share} />
      Indexing {Math.floor(share * 100)}%
    </span>
  );
}

/** Says where and why reading stopped. */
export function ReadingNotice({ tree: { root, decoding } }: { tree: AppliedTree }) {
  const failure = decoding.failure.value;
  if (failure) return <Notice level="error">Only the first elements can be shown. {failure}</Notice>;
  const stop = root.stop ?? decoding.index.value?.stop;
  if (!stop) return null;
  const start = Math.min(stop.offset, fileSize.value - 1);
  return (
    <Notice level="warning">
      Reading stopped at {stop.path && `${stop.path}, `}offset{' '}
      <button class="link" onClick={() => select(selectionOf({ start, end: start + 1 }), 'jump')} disabled={start < 0}>
        {offsetText(stop.offset)}
      </button>
      : {stop.reason}.
    </Notice>
  );
}
