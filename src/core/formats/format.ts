import type { ByteOrder } from '../types/type';

/** How to read a file of a known format. */
export interface FormatReading {
  /** `PNG image`. */
  readonly format: string;
  /** Why the file is taken for one, as a clause without a full stop. */
  readonly reason: string;
  /** The file of `layouts/` that defines the type. Without one, the spelling needs no header. */
  readonly layout?: string;
  /** One element. */
  readonly spelling: string;
  readonly order: ByteOrder;
  readonly start: number;
  readonly count: number;
  /** Of an array, as its writer indexes it. */
  readonly shape?: readonly number[];
  /** Whether the first index of `shape` varies fastest, so that the type has the dimensions in reverse. */
  readonly columnMajor?: boolean;
  /** Whether the file itself states its type, so that there is nothing to ask. */
  readonly automatic: boolean;
}

/** A file of a known format that cannot be read. `refusal` is a sentence. */
export interface FormatRefusal {
  readonly format: string;
  readonly refusal: string;
}

export function hasText(bytes: Uint8Array, offset: number, text: string): boolean {
  return [...text].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

/** Little-endian. Nothing if the bytes end too soon. */
export function unsignedAt(bytes: Uint8Array, offset: number, size: number): number | undefined {
  if (offset + size > bytes.length) return undefined;
  return bytes.subarray(offset, offset + size).reduceRight((sum, byte) => sum * 256 + byte, 0);
}
