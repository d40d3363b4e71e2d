import { SCALARS, type ScalarId } from '../../src/core/types/scalars';

const FLOAT_CHARACTERS: Partial<Record<ScalarId, number>> = { f16: 11, bf16: 11, f32: 15, f64: 24, f80: 29 };
const WIDE_FLOAT_CHARACTERS = 44;

/** The characters that a scalar's text needs. The rare longer float is drawn narrower, never cut. */
export function numberWidth(scalar: ScalarId): number {
  const { size, kind } = SCALARS[scalar];
  if (kind === 'float') return FLOAT_CHARACTERS[scalar] ?? WIDE_FLOAT_CHARACTERS;
  const limit = 1n << BigInt(8 * size);
  return String(kind === 'signed' ? -limit / 2n : limit - 1n).length;
}
