import { extentOf } from '../../src/core/values/placement';
import { formatCount, plural } from '../../src/core/wording';
import type { AppliedTree } from '../applied';
import { fileSize, offsetText } from '../document';
import { send } from '../host';
import { useAnswer } from '../parts/answer';
import { Notice } from '../parts/notice';
import { targetText } from '../parts/target-choice';

/** Says so when the elements do not fill their room exactly. */
export function Fit({ tree }: { tree: AppliedTree }) {
  const { type, placement } = tree;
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
      {tree.choice.header && <FittingTargets tree={tree} room={count * type.size + leftover} />}
    </Notice>
  );
}

/** A size that does not divide the file is most often that of another ABI or packing. */
function FittingTargets({ tree: { id, choice, type }, room }: { tree: AppliedTree; room: number }) {
  const { answer = [] } = useAnswer('fittingTargets', { choice, room }, type.size);
  return (
    <>
      {[...Map.groupBy(answer, ({ size }) => size)].map(([size, targets]) => (
        <>
          {' '}
          It would fit exactly as {formatCount(room / size)} × {plural(size, 'byte')} on{' '}
          {targets.map(({ abi, pack }, i) => (
            <>
              {i > 0 && ' or '}
              <button class="link" onClick={() => send({ kind: 'retarget', appliedId: id, target: { abi, pack } })}>
                {targetText({ abi, pack })}
              </button>
            </>
          ))}
          .
        </>
      ))}
    </>
  );
}
