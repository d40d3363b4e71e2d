import type { ByteOrder, Type } from '../../types/type';
import type { Prefix } from '../export-options';

export const IMPORT_FORMATS = ['numbers', 'csv', 'jsonl', 'hex', 'bits'] as const;
export type ImportFormat = (typeof IMPORT_FORMATS)[number];

export interface ImportOptions {
  /** What messages call the text. Its extension suggests the format. */
  readonly name: string;
  /** Found from the name and the text when absent. */
  readonly format?: ImportFormat;
  /** One element. Hex and bits need none. */
  readonly type?: Type;
  readonly order: ByteOrder;
  readonly prefix?: Prefix;
  /** A label that `TextDecoder` knows, for text that has no byte-order mark and is not UTF-8. */
  readonly encoding?: string;
  /** The decimal mark. The other one may group thousands. */
  readonly decimal?: 'point' | 'comma';
  /** The one character between values. */
  readonly delimiter?: string;
}

export interface ImportResult {
  readonly format: ImportFormat;
  /** The size of the output. */
  readonly bytes: number;
  /** Bytes, when there is no type. */
  readonly elements: number;
  /** What was left out of the text, such as a title or a column: sentences for the user. */
  readonly notes: readonly string[];
}
