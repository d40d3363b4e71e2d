import type { ArrayType, ScalarType, FixedType } from './type';

export interface Scalar {
  readonly size: number;
  readonly kind: 'unsigned' | 'signed' | 'float';
}

export const SCALARS = {
  u8: { size: 1, kind: 'unsigned' },
  i8: { size: 1, kind: 'signed' },
  u16: { size: 2, kind: 'unsigned' },
  i16: { size: 2, kind: 'signed' },
  u24: { size: 3, kind: 'unsigned' },
  i24: { size: 3, kind: 'signed' },
  u32: { size: 4, kind: 'unsigned' },
  i32: { size: 4, kind: 'signed' },
  u64: { size: 8, kind: 'unsigned' },
  i64: { size: 8, kind: 'signed' },
  f16: { size: 2, kind: 'float' },
  bf16: { size: 2, kind: 'float' },
  f32: { size: 4, kind: 'float' },
  f64: { size: 8, kind: 'float' },
  u128: { size: 16, kind: 'unsigned' },
  i128: { size: 16, kind: 'signed' },
  /** x87 extended precision. */
  f80: { size: 10, kind: 'float' },
  f128: { size: 16, kind: 'float' },
  /** PowerPC's `long double`: the sum of two doubles, the larger first. */
  f64x2: { size: 16, kind: 'float' },
} as const satisfies Record<string, Scalar>;

export type ScalarId = keyof typeof SCALARS;

/** The scalars that users pick by name. The wider ones come from their C spellings. */
export const BASIC_SCALARS = (Object.keys(SCALARS) as ScalarId[]).filter((id) => SCALARS[id].size <= 8);

export function isScalarId(name: string): name is ScalarId {
  return Object.hasOwn(SCALARS, name);
}

/** The type that a short name such as `f32` stands for, outside any ABI. */
export function scalarType(scalar: ScalarId): ScalarType {
  const { size } = SCALARS[scalar];
  return { kind: 'scalar', name: scalar, scalar, size, align: Number.isInteger(Math.log2(size)) ? size : 1 };
}

/** Whether `type` is an array of characters, which reads as one string. */
export function isText(type: FixedType): type is ArrayType & { readonly element: ScalarType & { meaning: 'char' } } {
  return type.kind === 'array' && type.element.kind === 'scalar' && type.element.meaning === 'char';
}
