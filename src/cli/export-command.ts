import { Option, type Command } from 'commander';
import { InputError } from '../core/errors';
import { describeRemainder } from '../core/jobs/export-report';
import { ABIS } from '../core/types/abi';
import type { ByteOrder } from '../core/types/type';
import { splitPaths } from '../core/values/path';
import { describeFile } from '../node/file-snapshot';
import { addCompilerOptions, amount, byteOrderOption, collect, headerOptions, type CompilerFlags } from './options';
import { runHere } from './run-here';
import { note } from './terminal';

interface ExportFlags extends CompilerFlags {
  readonly type: string;
  readonly header?: string;
  readonly endian?: ByteOrder;
  readonly offset?: number;
  readonly count?: number;
  readonly select?: string[];
  readonly toEndian?: ByteOrder;
  readonly pad?: boolean;
  readonly output: string;
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write elements of a binary file, or some of their fields, to another file')
    .argument('<file>', 'the binary file')
    .requiredOption('--type <type>', 'one element: u8, f32, "unsigned long", a type of the header')
    .requiredOption('-o, --output <file>', 'the file to write, or - for the standard output')
    .option('--offset <n>', 'where the first element starts: 64, 0x40, 4KiB (default: 0)', amount)
    .option('--count <n>', 'the number of elements (default: all that fit)', amount)
    .option('--select <paths>', 'the fields to write, such as id,pos.x,samples[2:10]', collect)
    .addOption(new Option('--format <format>', 'the form of the output').choices(['raw']).default('raw'))
    .addOption(byteOrderOption('--to-endian', 'convert every number to this byte order'))
    .option('--pad', 'zero-fill the bytes that are left over to one more element')
    .option('--header <file>', 'the C or C++ header that defines the type')
    .addOption(byteOrderOption('--endian', "the file's byte order, if not the ABI's"));
  addCompilerOptions(command).action(exportFile);
}

async function exportFile(file: string, flags: ExportFlags): Promise<void> {
  const select = flags.select?.flatMap(splitPaths);
  if (select?.includes('')) throw new InputError('--select has an empty path. Separate the paths with single commas.');
  const source = await describeFile(file);
  const header = await headerOptions(flags.header, flags);
  const { type } = await runHere('resolveType', { header, spelling: flags.type });
  const placement = { start: flags.offset ?? 0, count: flags.count, order: flags.endian ?? ABIS[flags.abi].order };
  const { toEndian, pad, output: target } = flags;
  const result = await runHere('export', { source, what: { type, placement, select }, toEndian, pad, target });
  const remainder = describeRemainder(result);
  if (remainder) note(`${file}: ${remainder}.`);
}
