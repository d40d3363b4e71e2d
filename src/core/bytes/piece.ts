import type { FileDescription, Transform } from './edit';
import type { Tree } from './piece-tree';

/** Bytes that exist apart from any edit. */
export type Held = FileDescription | { readonly kind: 'memory'; readonly bytes: Uint8Array };

/** A run of bytes that never changes, although the place where it is held may. */
export interface Store {
  readonly kind: 'store';
  held?: Held;
  /** The same bytes, held elsewhere. Comes before `held`. */
  moved?: Tree;
  /** What to tell the user if the file that holds the bytes has changed. */
  changed?: string;
  /** The file goes when the document is closed. */
  readonly temporary?: boolean;
}

/** A source that is plain data as it stands. */
export type PlainSource =
  /** `bytes` without end. */
  | { readonly kind: 'pattern'; readonly bytes: Uint8Array }
  /** Reading it fails with `message`. */
  | { readonly kind: 'lost'; readonly message: string };

export interface Transformed {
  readonly kind: 'transform';
  readonly transform: Transform;
  readonly input: Tree;
}

export type Source = Store | Transformed | PlainSource | { readonly kind: 'bytes'; readonly bytes: Uint8Array };

/** `length` bytes of `source`, from `start` on. */
export interface Piece {
  readonly source: Source;
  readonly start: number;
  readonly length: number;
}
