import { InputError } from '../../errors';
import { readBits, readScalar, readUnsigned, scalarText, viewOf } from '../../types/codec';
import { integerRange, rangeText, storeNumber } from '../../types/encode';
import { ratioOf, type Ratio } from '../../types/encode-float';
import { FLOAT_FORMATS, splitDoubleDouble, splitFloat } from '../../types/floats';
import { SCALARS, type ScalarId } from '../../types/scalars';
import type { FixedType } from '../../types/type';
import { parsePath, pathText, resolvePath, type PathStep } from '../../values/path';
import { formatOffset } from '../../wording';
import type { Cast } from './copy-plan';

/** A value that its new type cannot hold. */
export class Misfit extends Error {
  constructor(
    reason: string,
    private readonly path: string,
    /** Of the value's first byte. */
    public offset: number,
  ) {
    super(reason);
  }

  /** Names the value, which is in one of the `type`s that lie back to back from `start`. */
  inElement(element: number, type: FixedType, start: number): InputError {
    const steps: PathStep[] = [];
    const within = (this.offset - start) % type.size;
    for (const step of parsePath(this.path)) {
      const { type: outer, offset } = resolvePath(type, this.path, steps).field;
      const isLoop = step.kind === 'slice' && outer.kind === 'array';
      steps.push(isLoop ? { kind: 'index', index: Math.floor((within - offset) / outer.element.size) } : step);
    }
    const field = steps.length > 0 ? `, ${pathText(steps)}` : '';
    return new InputError(`Element ${element}${field}, at offset ${formatOffset(this.offset)}: ${this.message}`);
  }
}

/** Converts one number of any width, rounding once. */
export function castExactly(cast: Cast, memory: Uint8Array, from: number, to: number): void {
  const { source, target, orders, bits, path } = cast;
  const bytes = memory.subarray(from, from + cast.span);
  const value = bits ? readBits(bytes, bits, orders.from, SCALARS[source].kind === 'signed') : readExactly(cast, bytes);
  if (cast.isText && typeof value === 'bigint' && (value >> 11n === 0x1bn || value >> 16n !== 0n)) {
    const reason = `the code ${formatOffset(value)} is not one character in both UTF-16 and UTF-32.`;
    throw new Misfit(`${reason} Select the other fields.`, path, from);
  }
  if (storeConverted(cast, memory, to, value)) return;
  const text = typeof value === 'bigint' ? String(value) : scalarText(viewOf(bytes), 0, source, orders.from);
  throw new Misfit(misfitReason(text, target), path, from);
}

export function misfitReason(text: string, target: ScalarId): string {
  return `${text} does not fit ${target} (${rangeText(target)}). Choose a wider type, or clamp.`;
}

/** False when the value does not fit and is not to be clamped. */
export function storeConverted(
  { target, orders, clamp }: Pick<Cast, 'target' | 'orders' | 'clamp'>,
  bytes: Uint8Array,
  at: number,
  value: Ratio | number | bigint,
): boolean {
  const rounded = typeof value === 'object' && SCALARS[target].kind !== 'float' ? nearestWhole(value) : value;
  if (storeNumber(bytes, at, target, orders.to, rounded)) return true;
  return clamp && storeNumber(bytes, at, target, orders.to, nearestLimit(value, target));
}

function readExactly({ source, orders }: Cast, bytes: Uint8Array): Ratio | number | bigint {
  const [view, little] = [viewOf(bytes), orders.from === 'little'];
  if (SCALARS[source].kind !== 'float') return BigInt(readScalar(view, 0, source, orders.from));
  const float =
    source === 'f64x2'
      ? splitDoubleDouble(view.getBigUint64(0, little), view.getBigUint64(8, little))
      : splitFloat(readUnsigned(view, 0, bytes.length, little), FLOAT_FORMATS[source as keyof typeof FLOAT_FORMATS]);
  return typeof float === 'number' ? float : ratioOf(float.negative, float.mantissa, 2n, float.exponent);
}

/** Ties go to the even one. */
function nearestWhole({ negative, top, bottom }: Ratio): bigint {
  const below = top / bottom;
  const magnitude = 2n * (top % bottom) + (below & 1n) > bottom ? below + 1n : below;
  return negative ? -magnitude : magnitude;
}

function nearestLimit(value: Ratio | number | bigint, target: ScalarId): Ratio | number | bigint {
  const { kind, size } = SCALARS[target];
  const negative = typeof value === 'object' ? value.negative : value < 0;
  if (kind !== 'float') {
    return Number.isNaN(value) ? 0n : integerRange(kind === 'signed', size * 8)[negative ? 'least' : 'most'];
  }
  const { exponentBits, fractionBits } =
    FLOAT_FORMATS[target === 'f64x2' ? 'f64' : (target as keyof typeof FLOAT_FORMATS)];
  return ratioOf(negative, (2n << BigInt(fractionBits)) - 1n, 2n, 2 ** (exponentBits - 1) - 1 - fractionBits);
}
