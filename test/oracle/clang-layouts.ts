import { execFileSync } from 'node:child_process';
import { toolPath } from '../../scripts/setup/system-packages.mjs';
import { membersOf } from '../../src/core/types/members';
import type { RecordType } from '../../src/core/types/type';

/** Size and alignment in bytes, and each nameable member's place in bits: `offset`, or `offset:width`. */
export interface Figures {
  size: number;
  align: number;
  members: Record<string, string>;
}

export function figuresOf(record: RecordType): Figures {
  const members = membersOf(record).map(({ name, offset, bits }) => [
    name,
    bits ? `${bits.offset}:${bits.width}` : `${offset * 8}`,
  ]);
  return { size: record.size, align: record.align, members: Object.fromEntries(members) };
}

/** What clang makes of the records that `source` defines, by name. `wanted` spells them with their keywords. */
export function clangLayouts(source: string, wanted: string[], flags: string[]): Map<string, Figures> {
  return new Map(clangDumps(source, wanted, flags).map(parseLayout));
}

/** Clang's own account of each record that it lays out. */
export function clangDumps(source: string, wanted: string[], flags: string[]): string[] {
  // Clang lays out a record only once its size is asked for.
  const input = source + wanted.map((type, i) => `\ntypedef char probe${i}[sizeof(${type}) > 0];`).join('');
  const dump = execFileSync(
    toolPath('clang'),
    [...flags, '-w', '-ferror-limit=3', '-fsyntax-only', '-Xclang', '-fdump-record-layouts', '-'],
    {
      input,
      encoding: 'utf8',
      stdio: 'pipe',
      maxBuffer: 2 ** 30,
    },
  );
  return dump.split('*** Dumping AST Record Layout\n').slice(1);
}

function parseLayout(text: string): [string, Figures] {
  const [title, ...lines] = text.split('\n');
  const members: Record<string, string> = {};
  let hiddenBelow = Infinity;
  for (const line of lines) {
    const match = /^ *(\d+)(?::(\d*)-(\d*))? \|( +).* (\w*)$/.exec(line.replace(/ \(empty\)$/, ''));
    if (!match || match[4].length > hiddenBelow) continue;
    const [, byte, first, last, indent, name] = match;
    // The members of a member are its own, unless it is anonymous.
    hiddenBelow = name ? indent.length : Infinity;
    if (name) members[name] = first ? `${+byte * 8 + +first}:${+last - +first + 1}` : `${+byte * 8}`;
  }
  const [, size, align] = /\[sizeof=(\d+),(?: dsize=\d+,)? align=(\d+)/.exec(text)!;
  return [title.replace(/^.*\| (struct |union )?| \(empty\)$/g, ''), { size: +size, align: +align, members }];
}
