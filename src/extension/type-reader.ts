import * as vscode from 'vscode';
import { InputError } from '../core/errors';
import { abiOfMachine, type AbiName } from '../core/types/abi';
import { isScalarId, scalarType } from '../core/types/scalars';
import type { Type } from '../core/types/type';
import { describeFile } from '../node/file-snapshot';
import type { HeaderRequest, JobResult } from '../node/job-contracts';
import type { WorkerPool } from '../node/worker-pool';
import type { TypeChoice } from '../protocol';

export const MACHINE_ABI = abiOfMachine(process.platform, process.arch);

/** Reads headers in a worker, as the user sees them: unsaved text takes the place of the file's. */
export class TypeReader {
  constructor(private readonly pool: WorkerPool) {}

  async list(header: string, abi: AbiName, signal?: AbortSignal): Promise<JobResult<'listTypes'>> {
    return this.pool.run('listTypes', await requestFor(header, abi), { signal });
  }

  async resolve({ spelling, header, abi }: TypeChoice): Promise<Type> {
    if (header === undefined && isScalarId(spelling)) return scalarType(spelling);
    return (await this.pool.run('resolveType', { ...(await requestFor(header, abi)), spelling })).type;
  }
}

async function requestFor(header: string | undefined, abi: AbiName): Promise<HeaderRequest> {
  if (header === undefined) return { header: { abi } };
  const uri = vscode.Uri.parse(header);
  if (uri.scheme !== 'file') {
    throw new InputError(`Cannot read ${uri.toString(true)}: a header must be on disk. Save a copy there first.`);
  }
  const unsaved = vscode.workspace.textDocuments.filter((text) => text.isDirty && text.uri.scheme === 'file');
  const overlay = new Map(unsaved.map((text) => [text.uri.fsPath, text.getText()]));
  // To the parser a header that cannot be read is an empty one, and it would blame the type's name.
  if (!overlay.has(uri.fsPath)) await describeFile(uri.fsPath);
  return { header: { path: uri.fsPath, abi }, overlay };
}
