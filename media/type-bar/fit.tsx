import type { FixedType } from '../../src/core/types/type';
import { isVariable } from '../../src/core/types/variable';
import { extentOf } from '../../src/core/values/placement';
import { hasAt } from '../../src/core/values/traits';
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
  if (placement.start >= fileSize.value) {
    return (
      <Notice level="warning">The file now ends before {offsetText(placement.start)}, where the type starts.</Notice>
    );
  }
  return isVariable(type) ? <Leftover tree={tree} /> : <FixedFit tree={tree} type={type} />;
}

function Leftover({ tree: { type, placement, root } }: { tree: AppliedTree }) {
  const leftover = Math.min(placement.end ?? Infinity, fileSize.value) - root.range.end;
  if (root.pending || root.stop || placement.count !== undefined || hasAt(type) || leftover <= 0) return null;
  return (
    <Notice level="info">
      {plural(leftover, 'byte')} left over after {type.name}.
    </Notice>
  );
}

function FixedFit({ tree, type }: { tree: AppliedTree; type: FixedType }) {
  const { count, leftover, missing } = extentOf(type, tree.placement, fileSize.value);
  const elements = `${plural(count, 'element')} of ${plural(type.size, 'byte')}`;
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
      {tree.choice.header && <FittingTargets tree={tree} type={type} room={count * type.size + leftover} />}
    </Notice>
  );
}

/** A size that does not divide the file is most often that of another ABI or packing. */
function FittingTargets({ tree: { id, choice }, type, room }: { tree: AppliedTree; type: FixedType; room: number }) {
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
