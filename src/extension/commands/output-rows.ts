import { PREFIX_COUNTS, PREFIX_SCALARS, type OutputDescription } from '../../core/invocation/type-description';
import { choiceRow, toggleRow, type Row } from './form';

type Output = Omit<OutputDescription, 'output'>;

export const ORDER_TITLES = { little: 'little-endian', big: 'big-endian' };

export function prefixRows(state: Output): Row<Output>[] {
  const prefix = choiceRow(state, 'prefix', 'Prefix', PREFIX_SCALARS, { none: 'none' });
  return state.prefix ? [prefix, choiceRow(state, 'prefixCounts', 'Prefix Counts', PREFIX_COUNTS)] : [prefix];
}

export function appendRow(state: Output): Row<Output> {
  return toggleRow(state, 'append', 'Output', ['a new file', 'appended to a file']);
}
