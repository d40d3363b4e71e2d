import { InputError } from '../../errors';
import type { Stopped } from '../../values/stop';
import { hasAt } from '../../values/traits';
import type { Elements } from '../../values/value-node';
import { formatOffset } from '../../wording';

/**
 * What came of exporting elements of variable size. As with a fixed size, those that fit are "all" of them, so an
 * `error` is thrown again unless it only says that the next one, of which nothing was written, is cut short.
 */
export function endOfVariable(
  { type, placement }: Elements,
  { count, end }: { readonly count: number; readonly end: number },
  isBetweenElements: boolean,
  roomEnd: number,
  error?: Stopped,
) {
  const isAll = placement.count === undefined && !placement.within;
  const stop = error?.stop;
  if (error && !(error.stop.truncated && error.stop.offset >= end && isBetweenElements && count > 0 && isAll))
    throw error;
  if (count === 0 && placement.count === undefined) {
    throw new InputError(`Nothing to export: there are no bytes from offset ${formatOffset(placement.start)}.`);
  }
  return {
    elements: count,
    leftover: isAll && !hasAt(type) ? roomEnd - end : 0,
    leftoverReason: stop && `${stop.path} at ${formatOffset(stop.offset)}: ${stop.reason}`,
  };
}
