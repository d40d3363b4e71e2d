import { Option, type Command } from 'commander';
import { buffer } from 'node:stream/consumers';
import { InputError } from '../core/errors';
import { PREFIX_COUNTS, PREFIX_SCALARS } from '../core/invocation/type-description';
import type { Prefix } from '../core/jobs/export-options';
import { IMPORT_FORMATS, type ImportOptions } from '../core/jobs/import/import-options';
import { ABIS } from '../core/types/abi';
import type { ByteOrder } from '../core/types/type';
import { describeFile } from '../node/file-snapshot';
import { addCompilerOptions, byteOrderOption, headerOptions, type CompilerFlags } from './options';
import { runHere } from './run-here';
import { note } from './terminal';

interface ImportFlags extends CompilerFlags, Pick<ImportOptions, 'format' | 'encoding' | 'decimal' | 'delimiter'> {
  readonly type?: string;
  readonly header?: string;
  readonly endian?: ByteOrder;
  readonly prefix?: Prefix['scalar'];
  readonly prefixCounts?: Prefix['counts'];
  readonly append?: boolean;
  readonly output: string;
}

const STANDARD_INPUT = ['-', '/dev/stdin'];

export function addImportCommand(program: Command): void {
  const command = program
    .command('import')
    .description('write the numbers, CSV, JSON Lines, hex or bits of a text file as binary')
    .argument('<text>', 'the text file, or - for the standard input')
    .requiredOption('-o, --output <file>', 'the file to write, or - for the standard output')
    .option('--type <type>', 'one element: u8, f32, "unsigned long", a type of the header; not needed for hex and bits')
    .option('--header <file>', 'the C or C++ header that defines the type')
    .addOption(
      new Option('--format <format>', 'the form of the text (default: by its name and content)').choices(
        IMPORT_FORMATS,
      ),
    )
    .addOption(byteOrderOption('--endian', "the output's byte order, if not the ABI's"))
    .addOption(new Option('--prefix <integer>', 'write the count first, as this type').choices(PREFIX_SCALARS))
    .addOption(new Option('--prefix-counts <what>', 'what it counts (default: elements)').choices(PREFIX_COUNTS))
    .option('--append', 'add to the end of the output')
    .option('--encoding <name>', 'the code page of text that is not Unicode, such as windows-1252')
    .addOption(
      new Option('--decimal <mark>', 'the decimal mark; the other one groups thousands').choices(['point', 'comma']),
    )
    .option('--delimiter <character>', 'what stands between values, such as , ; or tab');
  addCompilerOptions(command).action(importFile);
}

async function importFile(file: string, flags: ImportFlags): Promise<void> {
  const { format, encoding, decimal, delimiter, append, output: target, type: spelling } = flags;
  if (flags.prefixCounts && !flags.prefix) throw new InputError('--prefix-counts needs --prefix.');
  const header = await headerOptions(flags.header, flags);
  const type = spelling === undefined ? undefined : (await runHere('resolveType', { header, spelling })).type;
  const piped = STANDARD_INPUT.includes(file);
  const name = piped ? 'stdin' : file;
  const { notes } = await runHere('import', {
    source: piped ? { kind: 'memory', bytes: await buffer(process.stdin) } : await describeFile(file),
    name,
    type,
    format,
    order: flags.endian ?? ABIS[flags.abi].order,
    prefix: flags.prefix && { scalar: flags.prefix, counts: flags.prefixCounts ?? 'elements' },
    encoding,
    decimal,
    delimiter: delimiter === 'tab' || delimiter === '\\t' ? '\t' : delimiter,
    append,
    target,
  });
  for (const sentence of notes) note(`${name}: ${sentence}`);
}
