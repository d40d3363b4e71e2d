import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { readHeader } from '../../src/core/cpp/read-header';
import { ABI_NAMES, ABIS } from '../../src/core/types/abi';
import { diskFiles } from '../../src/node/header-files';
import { clangDumps } from './clang-layouts';
import { outlineOf, outlineOfDump } from './class-outline';
import { randomClasses, STANDARD_LIBRARY } from './random-classes';

/** Classes for each ABI. */
const CLASSES = Number(process.env.BINLENS_ORACLE_RECORDS ?? 500);
const SEED = Number(process.env.BINLENS_ORACLE_SEED ?? 1);
const BATCH = 2000;

/** The line that defines a class, after those of the classes that it uses. */
function definitionsOf(name: string, lines: string[]): string[] {
  const line = lines.find((text) => /\bC\d+\b/.exec(text)?.[0] === name)!;
  const used = [...new Set(line.match(/\bC\d+\b/g))].slice(1);
  return [...new Set([...used.flatMap((other) => definitionsOf(other, lines)), line])];
}

describe('random classes are laid out as by clang', () => {
  for (const [row, abi] of ABI_NAMES.entries()) {
    it(abi, function () {
      this.timeout(60_000 + CLASSES * 10);
      for (let done = 0; done < CLASSES; done += BATCH) {
        const count = Math.min(BATCH, CLASSES - done);
        const source = randomClasses(SEED * 1_000_003 + done * 101 + row, count, abi);
        const path = '/random.hpp';
        const header = readHeader({ path, abi, language: 'c++' }, diskFiles({ [path]: source }));
        const lines = source.split('\n');
        assert.deepEqual(
          header.diagnostics.slice(0, 1).map(({ message, line }) => `${message}\n${lines[line - 1]}`),
          [],
        );

        const classes = header.types.flatMap((entry) =>
          /^C\d+$/.test(entry.name) && 'type' in entry && entry.type.kind === 'record' ? [entry.type] : [],
        );
        assert.equal(classes.length, count);
        const dumps = clangDumps(
          STANDARD_LIBRARY + source.replace(/^#include.*/gm, ''),
          classes.map(({ name }) => name),
          ['-target', ABIS[abi].triple, '-xc++', '-std=c++20', '-fno-access-control'],
        );
        const expected = new Map(dumps.map(outlineOfDump));
        const wrong = classes.find((type) => !isDeepStrictEqual(outlineOf(type), expected.get(type.name)));
        if (wrong)
          assert.deepEqual(outlineOf(wrong), expected.get(wrong.name), definitionsOf(wrong.name, lines).join('\n'));
      }
    });
  }
});
