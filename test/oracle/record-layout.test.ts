import assert from 'node:assert/strict';
import { readHeader, type ReaderOptions } from '../../src/core/cpp/read-header';
import { ABI_NAMES, ABIS } from '../../src/core/types/abi';
import { diskFiles } from '../../src/node/header-files';
import { clangLayouts, figuresOf } from './clang-layouts';
import { randomRecords } from './random-records';

/** Records for each ABI and each way to call the compiler. */
const RECORDS = Number(process.env.BINLENS_ORACLE_RECORDS ?? 200);
const SEED = Number(process.env.BINLENS_ORACLE_SEED ?? 1);
const BATCH = 2000;

const CALLS: [string, Partial<ReaderOptions>, string[]][] = [
  ['C', { language: 'c' }, ['-xc']],
  [
    'C with short enums and a default packing',
    { language: 'c', shortEnums: true, pack: 4 },
    ['-xc', '-fshort-enums', '-fpack-struct=4'],
  ],
  ['C++', { language: 'c++' }, ['-xc++']],
];

describe('random records are laid out as by clang', () => {
  for (const [row, abi] of ABI_NAMES.entries()) {
    for (const [call, [title, options, flags]] of CALLS.entries()) {
      it(`${abi}, ${title}`, function () {
        this.timeout(60_000 + RECORDS * 10);
        for (let done = 0; done < RECORDS; done += BATCH) {
          const count = Math.min(BATCH, RECORDS - done);
          const source = randomRecords(SEED * 1_000_003 + done * 101 + row * 3 + call, count, abi, options.language);
          const path = '/random.h';
          const header = readHeader({ path, abi, ...options }, diskFiles({ [path]: source }));
          const lines = source.split('\n');
          assert.deepEqual(
            header.diagnostics.slice(0, 1).map(({ message, line }) => `${message}\n${lines[line - 1]}`),
            [],
          );

          const records = header.types.flatMap((entry) =>
            /^R\d+$/.test(entry.name) && 'type' in entry && entry.type.kind === 'record' ? [entry.type] : [],
          );
          assert.equal(records.length, count);
          const expected = clangLayouts(
            source,
            records.map(({ tag, name }) => `${tag} ${name}`),
            ['-target', ABIS[abi].triple, ...flags],
          );
          for (const record of records) {
            const text = lines.slice(record.location!.line - 2, record.location!.line).join('\n');
            assert.deepEqual({ text, ...figuresOf(record) }, { text, ...expected.get(record.name) });
          }
        }
      });
    }
  }
});
