import { messageOf } from '../../errors';
import { decodeText } from '../../text/decode';
import type { Location } from '../../types/type';
import { BUILT_IN_HEADERS, isBuiltIn, type BuiltInHeader } from '../builtin/headers';
import type { HeaderFiles } from '../header-source';
import { DirectiveError } from './macro';

export interface Header extends Pick<BuiltInHeader, 'text' | 'systems'> {
  readonly path: string;
  /** The include path at which an `#include_next` in this header starts. */
  readonly nextFolder: number;
}

const BACKSLASH = 0x5c;

/** Finds headers, reading each path once. */
export class IncludeSearch {
  private readonly texts = new Map<string, string | undefined>();

  constructor(
    private readonly files: HeaderFiles,
    private readonly folders: readonly string[],
  ) {}

  /** Every path that was read, or looked for and missing. */
  get paths(): string[] {
    return [...this.texts.keys()];
  }

  open(path: string, at: Location, nextFolder = 0): Header | undefined {
    if (!this.texts.has(path)) {
      try {
        const bytes = this.files.read(path);
        this.texts.set(path, bytes && decodeHeader(bytes));
      } catch (error) {
        this.texts.set(path, undefined);
        throw new DirectiveError(at, `Cannot read ${path}: ${messageOf(error)}`);
      }
    }
    const text = this.texts.get(path);
    return text === undefined ? undefined : { path, text, nextFolder };
  }

  /** `written` has its `<>` or quotes. `next` asks for the header that `from` hides. */
  find(written: string, from: Header, next: boolean, at: Location): Header | undefined {
    const name = nameOf(written);
    const inFolder = (folder: string, nextFolder: number) =>
      this.open(this.files.resolve(folder, name), at, nextFolder);
    const searchesBeside = written.startsWith('"') && !next && !isBuiltIn(from.path);
    let found = searchesBeside ? inFolder(this.files.folderOf(from.path), 0) : undefined;

    // Windows code writes <Windows.h> and <windows.h> alike.
    const row = BUILT_IN_HEADERS.get(name.toLowerCase());
    const builtIn = row && { ...row, path: `<${name.toLowerCase()}>`, nextFolder: 0 };
    if (row && !row.standIn) return found ?? builtIn;

    for (let index = next ? from.nextFolder : 0; !found && index < this.folders.length; index++) {
      found = inFolder(this.folders[index], index + 1);
      if (next && found?.path === from.path) found = undefined;
    }
    return found ?? builtIn;
  }

  /** Projects write `<name>` for their own headers, and are built with an include path that we may not know. */
  findBeside(written: string, from: Header, at: Location): Header | undefined {
    if (isBuiltIn(from.path)) return undefined;
    const path = this.files.resolve(this.files.folderOf(from.path), nameOf(written));
    return path === from.path ? undefined : this.open(path, at);
  }
}

function nameOf(written: string): string {
  return written.slice(1, -1).replace(/\\+/g, '/');
}

/**
 * The code page of a header bears on layout in one way: in these three a character may end in the byte of a
 * backslash, which at the end of a comment would swallow the next line.
 */
function decodeHeader(bytes: Uint8Array): string {
  let at = bytes.indexOf(BACKSLASH, 1);
  while (at >= 0 && bytes[at - 1] < 0x80) at = bytes.indexOf(BACKSLASH, at + 1);
  return decodeText(bytes, at < 0 ? [] : ['shift_jis', 'gbk', 'big5']).text;
}
