import { Option, type Command } from 'commander';
import { ABIS } from '../core/types/abi';
import type { ByteOrder, Type } from '../core/types/type';
import type { Placement } from '../core/values/placement';
import { describeFile, type FileDescription } from '../node/file-snapshot';
import { addCompilerOptions, amount, byteOrderOption, headerOptions, type CompilerFlags } from './options';
import { runHere } from './run-here';

/** Which elements of a file a command reads. */
export interface ElementFlags extends CompilerFlags {
  readonly type: string;
  readonly header?: string;
  readonly endian?: ByteOrder;
  readonly offset?: number;
  readonly count?: number;
}

/** Adds the file argument too. */
export function addElementOptions(command: Command, { needsType = true } = {}): Command {
  const type = new Option('--type <type>', 'one element: u8, f32, "unsigned long", a type of the header');
  return addCompilerOptions(
    command
      .argument('<file>', 'the binary file')
      .addOption(type.makeOptionMandatory(needsType))
      .option('--offset <n>', 'where the first element starts: 64, 0x40, 4KiB (default: 0)', amount)
      .option('--count <n>', 'the number of elements (default: all that fit)', amount)
      .option('--header <file>', 'the C or C++ header that defines the type')
      .addOption(byteOrderOption('--endian', "the file's byte order, if not the ABI's")),
  );
}

export async function elementsIn(
  file: string,
  flags: ElementFlags,
): Promise<{ source: FileDescription; type: Type; placement: Placement }> {
  const source = await describeFile(file);
  const header = await headerOptions(flags.header, flags);
  const { type } = await runHere('resolveType', { header, spelling: flags.type });
  const placement = { start: flags.offset ?? 0, count: flags.count, order: flags.endian ?? ABIS[flags.abi].order };
  return { source, type, placement };
}
