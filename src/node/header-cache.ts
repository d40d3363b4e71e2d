import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { readHeader, type Header, type ReaderOptions } from '../core/cpp/read-header';
import { StampedCache, stampOf, type Stamps } from './file-stamps';
import { diskFiles } from './header-files';
import type { HeaderRequest, HeaderState } from './job-contracts';
import { projectFlags } from './project/project-flags';

interface Parsed {
  readonly header: Header;
  readonly overlay: HeaderRequest['overlay'];
  readonly stamps: Stamps;
  readonly fingerprint: string;
}

const cache = new StampedCache<Parsed>(8);

/** A header as its project builds it. It is parsed again only when something that it was made from has changed. */
export function loadHeader({ header: asked, project, overlay }: HeaderRequest): { header: Header; state: HeaderState } {
  const built = project && asked.path !== undefined ? projectFlags(project, asked.path) : undefined;
  const options = { ...asked, ...built?.flags, pack: asked.pack ?? built?.flags.pack };
  const { header, stamps, fingerprint } = cache.get(
    JSON.stringify(options),
    () => parse(options, overlay),
    (known) => isDeepStrictEqual(known.overlay, overlay),
  );
  const state = {
    diagnostics: [...(built?.diagnostics ?? []), ...header.diagnostics],
    files: header.files,
    stamps: new Map([...(built?.stamps ?? []), ...stamps]),
    fingerprint,
  };
  return { header, state };
}

function parse(options: ReaderOptions, overlay: HeaderRequest['overlay']): Parsed {
  const files = diskFiles(Object.fromEntries(overlay ?? []));
  const stamps = new Map<string, string>();
  const hash = createHash('sha256').update(JSON.stringify(options));
  const header = readHeader(options, {
    ...files,
    read(path) {
      if (!stamps.has(path)) stamps.set(path, stampOf(path));
      const bytes = files.read(path);
      if (bytes) hash.update(`${path}\0${bytes.length}\0`).update(bytes);
      return bytes;
    },
  });
  return { header, overlay, stamps, fingerprint: hash.copy().digest('base64') };
}
