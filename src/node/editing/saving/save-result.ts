import type { FileDescription } from '../../file-snapshot';

/** Why a save wrote nothing. Each is a question for the user. */
export type Obstacle =
  | { readonly kind: 'changed' }
  | { readonly kind: 'missing' }
  /** The file has `links` names, and a rename would leave the others with the old bytes. */
  | { readonly kind: 'linked'; readonly links: number };

/** How a save ended. Plain data. */
export type SaveResult =
  | Obstacle
  /** With a `warning`, the new bytes are in place but may not outlast a power cut. */
  | { readonly kind: 'saved'; readonly file: FileDescription; readonly warning?: string }
  /** A write failed. The file holds its old bytes again, under the identity that `file` gives. */
  | { readonly kind: 'rolledBack'; readonly file: FileDescription; readonly message: string };
