import { InputError } from '../core/errors';
import type { JobContext } from '../core/jobs/job';
import { ABI_NAMES } from '../core/types/abi';
import { isVariable } from '../core/types/variable';
import { loadHeader } from './header-cache';
import type { JobRequest, JobResult } from './job-contracts';

const PACKS = [1, 2, 4, 8];

/**
 * The targets on which a type has another size, one that divides `room`: packings of its own ABI, then the other ABIs.
 * Those ABIs are tried packed only when nothing simpler fits.
 */
export function fittingTargets(
  { spelling, room, ...request }: JobRequest<'fittingTargets'>,
  context: JobContext,
): JobResult<'fittingTargets'> {
  type Target = Pick<typeof request.header, 'abi' | 'pack'>;
  const sizeOn = ({ abi, pack }: Target) => {
    context.checkCancelled();
    try {
      const type = loadHeader({ ...request, header: { ...request.header, abi, pack } }).header.resolve(spelling);
      return isVariable(type) ? 0 : type.size;
    } catch (error) {
      if (error instanceof InputError) return 0;
      throw error;
    }
  };
  const present = sizeOn(request.header);
  const fitting = (targets: Target[]) =>
    targets
      .map((target) => ({ ...target, size: sizeOn(target) }))
      .filter(({ size }) => size > 0 && size !== present && room % size === 0);

  const { abi, pack } = request.header;
  const others = ABI_NAMES.filter((name) => name !== abi);
  const packings = fitting([...(pack ? [{ abi }] : []), ...PACKS.map((pack) => ({ abi, pack }))]);
  const distinct = packings.filter(({ size }, i) => packings.findIndex((other) => other.size === size) === i);
  const simple = [...distinct, ...fitting(others.map((abi) => ({ abi })))];
  return simple.length > 0 ? simple : fitting(others.map((abi) => ({ abi, pack: 1 })));
}
