import type { FixedType } from '../core/types/type';
import { isVariable } from '../core/types/variable';
import { loadHeader } from './header-cache';
import { findAtCursor } from './header-cursor';
import type { HeaderRequest, JobRequest, JobResult, TypeSummary } from './job-contracts';
import { projectFlags } from './project/project-flags';

function read(request: HeaderRequest) {
  const { header, state } = loadHeader(request);
  return { ...header, ...state };
}

export function headerState(request: HeaderRequest): JobResult<'headerState'> {
  return loadHeader(request).state;
}

export function buildFlags({ project, header: { path } }: HeaderRequest): JobResult<'buildFlags'> {
  return project && path !== undefined ? projectFlags(project, path).flags : { includePaths: [], defines: [] };
}

export function atCursor({ text, cursor, ...request }: JobRequest<'atCursor'>): JobResult<'atCursor'> {
  return findAtCursor(loadHeader(request).header, text, cursor);
}

export function listTypes(request: HeaderRequest): JobResult<'listTypes'> {
  const { types, diagnostics, files } = read(request);
  const summaries = types.map(({ name, location, ...entry }): TypeSummary => {
    if ('refusal' in entry) return { name, location, refusal: entry.refusal };
    const { type } = entry;
    return isVariable(type)
      ? { name, location, kind: 'stream' }
      : { name, location, kind: kindOf(type), size: type.size };
  });
  return { types: summaries, diagnostics, files };
}

export function resolveType(request: JobRequest<'resolveType'>): JobResult<'resolveType'> {
  const { resolve, diagnostics, files, fingerprint } = read(request);
  return { type: resolve(request.spelling), diagnostics, files, fingerprint };
}

export function listRecords(request: HeaderRequest): JobResult<'listRecords'> {
  const { types, diagnostics, files } = read(request);
  const records = types.flatMap((entry) =>
    'type' in entry && (entry.type.kind === 'record' || entry.type.kind === 'stream')
      ? { ...entry.type, name: entry.name }
      : [],
  );
  return { records, refused: types.filter((entry) => 'refusal' in entry), diagnostics, files };
}

function kindOf(type: FixedType): Extract<TypeSummary, { size: number }>['kind'] {
  if (type.kind === 'record') return type.tag;
  return type.kind === 'scalar' && type.enumerators ? 'enum' : type.kind;
}
