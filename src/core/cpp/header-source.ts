import type { AbiName } from '../types/abi';

/** Which header to read and how its compiler was called. Plain data. */
export interface HeaderOptions {
  /** Absent when only built-in types are wanted. */
  readonly path?: string;
  readonly abi: AbiName;
  readonly includePaths?: readonly string[];
  /** Each is `NAME`, `NAME=VALUE` or `NAME(a)=VALUE`, as after `-D`. */
  readonly defines?: readonly string[];
}

/** The files that a header may include. Paths are opaque to the reader. */
export interface HeaderFiles {
  /** Undefined when there is no such file. Throws when there is one that cannot be read. */
  read(path: string): Uint8Array | undefined;
  folderOf(path: string): string;
  /** The one path of `name` as seen from `folder`, so that a file reached in two ways is known as one. */
  resolve(folder: string, name: string): string;
}
