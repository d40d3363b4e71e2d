import { readHeader } from '../core/cpp/read-header';
import type { Type } from '../core/types/type';
import { diskFiles } from './header-files';
import type { HeaderRequest, JobRequest, JobResult, TypeSummary } from './job-contracts';

function read({ header, overlay }: HeaderRequest) {
  return readHeader(header, diskFiles(Object.fromEntries(overlay ?? [])));
}

export function listTypes(request: HeaderRequest): JobResult<'listTypes'> {
  const { types, diagnostics, files } = read(request);
  const summaries = types.map(({ name, location, ...entry }): TypeSummary =>
    'type' in entry
      ? { name, location, kind: kindOf(entry.type), size: entry.type.size }
      : { name, location, refusal: entry.refusal },
  );
  return { types: summaries, diagnostics, files };
}

export function resolveType(request: JobRequest<'resolveType'>): JobResult<'resolveType'> {
  const header = read(request);
  return { type: header.resolve(request.spelling), diagnostics: header.diagnostics, files: header.files };
}

export function listRecords(request: HeaderRequest): JobResult<'listRecords'> {
  const { types, diagnostics, files } = read(request);
  const records = types.flatMap((entry) =>
    'type' in entry && entry.type.kind === 'record' ? { ...entry.type, name: entry.name } : [],
  );
  return { records, refused: types.filter((entry) => 'refusal' in entry), diagnostics, files };
}

function kindOf(type: Type): Extract<TypeSummary, { kind: string }>['kind'] {
  if (type.kind === 'record') return type.tag;
  return type.kind === 'scalar' && type.enumerators ? 'enum' : type.kind;
}
