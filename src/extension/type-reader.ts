import * as vscode from 'vscode';
import type { AbiName } from '../core/types/abi';
import { isScalarId, scalarType } from '../core/types/scalars';
import type { Type } from '../core/types/type';
import type { Stamps } from '../node/file-stamps';
import type { HeaderState, JobName, JobRequest, JobResult } from '../node/job-contracts';
import type { ReadType } from '../node/resolve-description';
import type { RunOptions, WorkerPool } from '../node/worker-pool';
import type { TypeChoice } from '../protocol';
import { headerRequest } from './headers/header-request';

/** Reads headers in a worker, as the user sees them: unsaved text takes the place of the file's. */
export class TypeReader {
  private readonly fingerprints = new WeakMap<Type, string>();
  private last: Promise<unknown> = Promise.resolve();

  /** The jobs of `headers` run one at a time, so that they all meet the thread that has the parsed headers. */
  constructor(
    private readonly headers: WorkerPool,
    private readonly longJobs: WorkerPool,
  ) {}

  async list(source: Omit<TypeChoice, 'spelling'>, signal?: AbortSignal): Promise<JobResult<'listTypes'>> {
    return this.run('listTypes', await headerRequest(source), signal);
  }

  /** `known` is what the same choice gave before. It is returned if nothing that it was made from has changed. */
  async resolve(choice: TypeChoice, { signal, known }: { signal?: AbortSignal; known?: Type } = {}): Promise<Type> {
    const { spelling, header } = choice;
    if (header === undefined && isScalarId(spelling)) return known ?? scalarType(spelling);
    const request = { ...(await headerRequest(choice)), spelling };
    const { type, fingerprint } = await this.run('resolveType', request, signal);
    if (known && this.fingerprints.get(known) === fingerprint) return known;
    this.fingerprints.set(type, fingerprint);
    return type;
  }

  /** Reads a type with exactly these options, and none of the project's. */
  readonly read: ReadType = async (header, spelling) => {
    const uri = header.path && vscode.Uri.file(header.path).toString();
    const { overlay } = await headerRequest({ header: uri, abi: header.abi });
    return (await this.run('resolveType', { header, overlay, spelling })).type;
  };

  async buildFlags(source: Omit<TypeChoice, 'spelling'>): Promise<JobResult<'buildFlags'>> {
    return this.run('buildFlags', await headerRequest(source));
  }

  /** Also for a header that is missing, so that its return can be seen. */
  async state(choice: TypeChoice): Promise<HeaderState> {
    return this.run('headerState', await headerRequest(choice, { mustExist: false }));
  }

  areCurrent(stamps: Stamps): Promise<boolean> {
    return this.run('areCurrent', stamps);
  }

  async atCursor(text: vscode.TextDocument, { line, character }: vscode.Position, abi: AbiName) {
    const cursor = { file: text.uri.fsPath, line: line + 1, column: character + 1 };
    const request = await headerRequest({ header: text.uri.toString(), abi });
    return this.run('atCursor', { ...request, text: text.getText(), cursor });
  }

  async fittingTargets(choice: TypeChoice, room: number, options: RunOptions): Promise<JobResult<'fittingTargets'>> {
    return this.longJobs.run(
      'fittingTargets',
      { ...(await headerRequest(choice)), spelling: choice.spelling, room },
      options,
    );
  }

  private run<Name extends JobName>(name: Name, request: JobRequest<Name>, signal?: AbortSignal) {
    const job = this.last.then(() => this.headers.run(name, request, { signal }));
    this.last = job.catch(() => undefined);
    return job;
  }
}
