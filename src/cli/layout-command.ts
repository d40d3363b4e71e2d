import type { Command } from 'commander';
import { InputError } from '../core/errors';
import type { Field, Location, Type } from '../core/types/type';
import type { HeaderReport, HeaderRequest } from '../node/job-contracts';
import { layoutText } from './layout-text';
import { addCompilerOptions, headerOptions, type CompilerFlags } from './options';
import { runHere } from './run-here';
import { note, print } from './terminal';

interface LayoutFlags extends CompilerFlags {
  readonly type?: string;
  readonly json?: boolean;
}

export function addLayoutCommand(program: Command): void {
  const command = program
    .command('layout')
    .description('show the offsets, sizes and padding of the structs in a header')
    .argument('<header>', 'a C or C++ header')
    .option('--type <name>', 'only this type')
    .option('--json', 'print JSON');
  addCompilerOptions(command).action(printLayout);
}

async function printLayout(path: string, flags: LayoutFlags): Promise<void> {
  const request = { header: headerOptions(path, flags) };
  const types = flags.type === undefined ? await everyRecord(path, request) : [await oneType(flags.type, request)];
  if (flags.json) await print(`${JSON.stringify({ abi: flags.abi, types: types.map(typeJson) }, null, 2)}\n`);
  else await print(types.map(layoutText).join('\n'));
}

async function oneType(spelling: string, request: HeaderRequest): Promise<Type> {
  const report = await runHere('resolveType', { ...request, spelling });
  diagnosticLines(report).forEach(note);
  return report.type;
}

async function everyRecord(path: string, request: HeaderRequest): Promise<readonly Type[]> {
  const report = await runHere('listRecords', request);
  const refusals = report.refused.map(({ name, location, refusal }) => `${at(location)}${name}: ${refusal}`);
  if (report.records.length === 0) {
    const errors = diagnosticLines({ diagnostics: report.diagnostics.filter(({ severity }) => severity === 'error') });
    const cause = [...refusals, ...errors].at(0);
    if (cause) throw new InputError(`No struct could be laid out. ${cause}`);
    note(`${path} defines no struct, class or union.`);
  }
  [...diagnosticLines(report), ...refusals].forEach(note);
  return report.records;
}

function diagnosticLines({ diagnostics }: Pick<HeaderReport, 'diagnostics'>): string[] {
  return diagnostics.map((diagnostic) => `${at(diagnostic)}${diagnostic.severity}: ${diagnostic.message}`);
}

function at(location: Location | undefined): string {
  return location ? `${location.file}:${location.line}:${location.column}: ` : '';
}

function typeJson(type: Type) {
  const { name, size, align } = type;
  const { fields, bases } = type.kind === 'record' ? type : { fields: [], bases: [] };
  return { name, size, align, fields: fields.map(fieldJson), ...(bases.length > 0 && { bases: bases.map(fieldJson) }) };
}

function fieldJson({ name, type, offset, bits }: Field) {
  return {
    name,
    type: type.name,
    offset,
    size: type.size,
    ...(bits && { bitWidth: bits.width, bitOffset: bits.offset }),
  };
}
