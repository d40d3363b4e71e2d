import { isDeepStrictEqual } from 'node:util';
import type { PlacedChoice, SavedViews } from '../saved-views';

/**
 * What is remembered of one file's types. While unsaved edits have moved bytes, the places on screen are not those of
 * the file on disk, so they are kept apart, for a restored backup only.
 */
export class TypeMemory {
  /** The types as they lie in the file on disk. */
  onDisk: readonly PlacedChoice[];
  readonly initial: readonly PlacedChoice[];
  /** Unsaved edits have moved bytes. */
  moved: boolean;

  constructor(
    private readonly views: Pick<SavedViews, 'load' | 'save'>,
    private readonly uri: string,
    defaults: readonly PlacedChoice[],
    fromBackup: boolean,
  ) {
    this.onDisk = views.load(uri) ?? defaults;
    this.initial = (fromBackup ? views.load(`unsaved:${uri}`) : undefined) ?? this.onDisk;
    this.moved = fromBackup;
  }

  /** The user has changed the types. */
  async changed(placed: readonly PlacedChoice[]): Promise<void> {
    await (this.moved ? this.backUp(placed) : this.views.save(this.uri, (this.onDisk = placed)));
  }

  async backUp(placed: readonly PlacedChoice[]): Promise<void> {
    const key = `unsaved:${this.uri}`;
    if (placed.length > 0 || this.views.load(key)) await this.views.save(key, placed);
  }

  /** `placed` fits the file on disk. Types that only an association gave stay its own until they differ. */
  async settle(placed: readonly PlacedChoice[]): Promise<void> {
    if (!isDeepStrictEqual(placed, this.onDisk)) await this.views.save(this.uri, (this.onDisk = placed));
  }
}
