import { spawnSync } from 'node:child_process';
import { toolPath } from '../../scripts/setup/system-packages.mjs';

/** Headers that compile together, and the records that they define, as C spells them. */
export interface Batch {
  source: string;
  records: string[];
}

const BATCH_SIZE = 100;
/** Some kernel headers count on their user to have included these. */
const PRELUDE = ['stddef.h', 'stdint.h', 'sys/types.h', 'sys/socket.h', 'sys/time.h'];

const includeLines = (headers: string[]) => headers.map((name) => `#include <${name}>\n`).join('');

export function clang(source: string, flags: string[]) {
  const args = ['-x', 'c', '-w', '-ferror-limit=0', '-fsyntax-only', '-fno-color-diagnostics', ...flags, '-'];
  return spawnSync(toolPath('clang'), args, { input: source, encoding: 'utf8', maxBuffer: 2 ** 30 });
}

/** The folders in which clang looks for `<name>`, without that of its own freestanding headers. */
export function systemIncludePaths(): string[] {
  const [, list] = /<\.\.\.> search starts here:\n([^]*)End of search list/.exec(clang('', ['-v']).stderr)!;
  return list.match(/\S+/g)!.filter((folder) => !folder.includes('/clang/'));
}

/** Groups `headers` so that clang accepts each group. `broken` are those that it does not accept even alone. */
export function batchHeaders(headers: string[]) {
  const batches: Batch[] = [];
  /** Returns the headers that had to be left out. */
  const add = (group: string[], prelude: string[] = []): string[] => {
    if (group.length === 0) return [];
    const lines = [...prelude, ...group];
    const source = includeLines(lines);
    const { status, stderr } = clang(source, []);
    if (status === 0) {
      batches.push({ source, records: recordsIn(clang(source, ['-Xclang', '-ast-dump']).stdout) });
      return [];
    }
    const named = [...stderr.matchAll(/<stdin>:(\d+):/g)].map(([, line]) => lines[+line - 1]);
    const blamed = group.filter((name) => named.includes(name));
    if (blamed.length === 0) throw new Error(stderr);
    const rest = group.filter((name) => !blamed.includes(name));
    return [...blamed, ...add(rest, prelude)];
  };
  const left: string[] = [];
  for (let start = 0; start < headers.length; start += BATCH_SIZE) {
    left.push(...add(headers.slice(start, start + BATCH_SIZE)));
  }
  const broken = add(add(left), PRELUDE).filter((name) => add([name]).length && add([name], PRELUDE).length);
  return { batches, broken };
}

/** From clang's syntax tree, so that a record which our parser overlooks is still asked for. */
function recordsIn(tree: string): string[] {
  const tags = new Set<string>();
  const records = new Set<string>();
  let inFunction = false;
  for (const line of tree.split('\n')) {
    // What a function's body declares cannot be named outside it.
    if (/^[|`]-/.test(line)) inFunction = line.startsWith('FunctionDecl', 2);
    if (inFunction) continue;
    const tag = /-RecordDecl .* (struct|union) (?!definition$)(\w+)( definition)?$/.exec(line);
    if (tag) tags.add(tag[2]);
    if (tag?.[3]) records.add(`${tag[1]} ${tag[2]}`);
    const alias = /-TypedefDecl .* (\w+) '(?:struct|union) \1'/.exec(line);
    if (alias && !tags.has(alias[1])) records.add(alias[1]);
  }
  // This one is the compiler's own, and so are the names of its members.
  records.delete('max_align_t');
  return [...records];
}
