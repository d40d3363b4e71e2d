import { Option, type Command } from 'commander';
import { InputError } from '../core/errors';
import { describeRemainder } from '../core/jobs/export-report';
import type { ByteOrder } from '../core/types/type';
import { splitPaths } from '../core/values/path';
import { addElementOptions, elementsIn, type ElementFlags } from './element-options';
import { byteOrderOption, collect } from './options';
import { runHere } from './run-here';
import { note } from './terminal';

interface ExportFlags extends ElementFlags {
  readonly select?: string[];
  readonly toEndian?: ByteOrder;
  readonly pad?: boolean;
  readonly output: string;
}

export function addExportCommand(program: Command): void {
  const command = program
    .command('export')
    .description('write elements of a binary file, or some of their fields, to another file');
  addElementOptions(command)
    .requiredOption('-o, --output <file>', 'the file to write, or - for the standard output')
    .option('--select <paths>', 'the fields to write, such as id,pos.x,samples[2:10]', collect)
    .addOption(new Option('--format <format>', 'the form of the output').choices(['raw']).default('raw'))
    .addOption(byteOrderOption('--to-endian', 'convert every number to this byte order'))
    .option('--pad', 'zero-fill the bytes that are left over to one more element')
    .action(exportFile);
}

async function exportFile(file: string, flags: ExportFlags): Promise<void> {
  const select = flags.select?.flatMap(splitPaths);
  if (select?.includes('')) throw new InputError('--select has an empty path. Separate the paths with single commas.');
  const { source, type, placement } = await elementsIn(file, flags);
  const { toEndian, pad, output: target } = flags;
  const result = await runHere('export', { source, what: { type, placement, select }, toEndian, pad, target });
  const remainder = describeRemainder(result);
  if (remainder) note(`${file}: ${remainder}.`);
}
