import type { HeaderOptions } from '../core/cpp/header-source';
import type { Diagnostic } from '../core/cpp/token';
import type { ExportOptions, ExportResult } from '../core/jobs/export-options';
import type { JobContext } from '../core/jobs/job';
import type { Location, RecordType, Type } from '../core/types/type';
import type { SnapshotDescription } from './snapshot-description';

export interface ExportRequest extends ExportOptions {
  readonly source: SnapshotDescription;
  /** A path, or `-` for the standard output. */
  readonly target: string;
}

export interface HeaderRequest {
  readonly header: HeaderOptions;
  /** Unsaved text by path, read in place of what the disk holds. */
  readonly overlay?: ReadonlyMap<string, string>;
}

interface Named {
  readonly name: string;
  readonly location?: Location;
}

type Refusal = Named & { readonly refusal: string };

export type TypeSummary =
  | Refusal
  | (Named & {
      readonly kind: 'struct' | 'class' | 'union' | 'enum' | 'scalar' | 'array' | 'opaque';
      readonly size: number;
    });

export interface HeaderReport {
  readonly diagnostics: readonly Diagnostic[];
  /** The header and all that it includes. */
  readonly files: readonly string[];
}

/** What each job takes and gives. Both are plain data. */
interface Contracts {
  export: { request: ExportRequest; result: ExportResult };
  listTypes: { request: HeaderRequest; result: HeaderReport & { readonly types: readonly TypeSummary[] } };
  resolveType: {
    request: HeaderRequest & { readonly spelling: string };
    result: HeaderReport & { readonly type: Type };
  };
  listRecords: {
    request: HeaderRequest;
    result: HeaderReport & {
      readonly records: readonly RecordType[];
      readonly refused: readonly Refusal[];
    };
  };
}

export type JobName = keyof Contracts;
export type JobRequest<Name extends JobName> = Contracts[Name]['request'];
export type JobResult<Name extends JobName> = Contracts[Name]['result'];

/** What lets the runner stop a job that writes files at any moment, and leave nothing behind. */
export interface OutputGuard {
  /** Names a file that is about to be created, and must be removed if the job is stopped by force. */
  willCreate(path: string): void;
  /** The point of no return. Throws `Cancelled` if the job should stop; afterwards, the job is left to finish. */
  willCommit(): void;
}

export type NodeJobContext = JobContext & OutputGuard;
