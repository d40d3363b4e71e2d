import type { Type } from '../../types/type';
import type { Batch } from './datum';
import type { ImportOptions } from './import-options';
import type { NumberStyle } from './number-style';
import type { TextInput } from './text-input';

/** What the reader of one format works with. */
export interface Source {
  readonly input: TextInput;
  readonly options: ImportOptions;
  /** What each datum is. */
  readonly type: Type;
  /** A reader sets this before its first datum. */
  style: NumberStyle;
  /** Tells the user of something that was left out. */
  note(sentence: string): void;
  /** Writes the next part of the output. */
  emit(batch: Batch): Promise<void>;
}
