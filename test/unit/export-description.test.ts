import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { checkExport, exportArguments, formatOfName } from '../../src/core/invocation/export-description';
import { asKey } from '../../src/core/invocation/option-checks';
import { shellLine, shellOf } from '../../src/core/invocation/shell-quoting';
import { progressText } from '../../src/core/progress-text';

const BASE = { file: 'in', type: 'u8', output: 'out' };

describe('the description of an export', () => {
  it('is spelt as arguments', () => {
    const given = {
      ...BASE,
      offset: '0x10',
      count: 0,
      define: ['A=1', 'B'],
      select: 'a, b[1:2]',
      pad: true,
      append: false,
    };
    assert.equal(
      exportArguments(checkExport(given, asKey)).join(' '),
      'export in --type u8 -D A=1 -D B --offset 16 --count 0 --select a,b[1:2] --pad -o out',
    );
  });

  for (const [change, message] of [
    [{ output: undefined }, /^"output" is missing/],
    [{ to_type: 'f32' }, /^"to_type" is not an option\. .*toType/],
    [{ format: 'xml' }, /^"format" must be one of raw, csv/],
    [{ count: -1 }, /^"count" must be a whole number/],
    [{ append: 'yes' }, /^"append" must be true or false/],
    [{ prefix: 'f32' }, /^"prefix" must be one of u8/],
    [{ type: null }, /^Say what to export/],
    [{ range: '1..2' }, /^"range" and "type" cannot/],
    [{ type: null, range: '4..2' }, /^"range" ends before it starts/],
    [{ type: null, range: '2..4', offset: 0 }, /^"offset" needs "type"/],
    [{ clamp: true }, /^"clamp" needs "toType" or "toAbi"/],
  ]) {
    it(`refuses ${JSON.stringify(change)}`, () =>
      assert.throws(() => checkExport({ ...BASE, ...change }, asKey), { message }));
  }

  it('knows the format that a name promises', () => {
    const names = ['a.CSV', 'a.jsonl', 'a.npy', 'a.h', 'a.bin', 'csv', 'a.csv/b'];
    assert.deepEqual(names.map(formatOfName), ['csv', 'jsonl', 'npy', 'c', undefined, undefined, undefined]);
  });
});

describe('a command line', () => {
  it('gives sh the words that it was made from', () => {
    const unit = fc.constantFrom(...'a-/ \t\n\'"\\$`*?[]{}~#;&|<>!()=,%é');
    const words = fc.sample(fc.string({ unit }), { seed: 1, numRuns: 500 });
    const printed = execFileSync('sh', ['-c', shellLine(['printf', '%s\\0', ...words], 'posix')], { encoding: 'utf8' });
    assert.deepEqual(printed.split('\0'), [...words, '']);
  });

  for (const [shell, word, quoted] of [
    ['/usr/bin/fish', "a\\'b", "'a\\\\\\'b'"],
    ['C:\\Program Files\\PowerShell\\7\\pwsh.exe', "it's $x,y", "'it''s $x,y'"],
    ['C:\\Windows\\System32\\CMD.EXE', 'C:\\a b\\', '"C:\\a b\\\\"'],
    ['cmd.exe', '%PATH%', '""^%"PATH"^%""'],
  ]) {
    it(`quotes ${word} for ${shell}`, () => assert.equal(shellLine(['x', word], shellOf(shell)), `x ${quoted}`));
  }
});

describe('the text of progress', () => {
  const GIB = 2 ** 30;
  for (const [done, total, ms, text] of [
    [0, GIB, 600, '0 bytes of 1 GiB'],
    [GIB, 4 * GIB, 2000, '1 GiB of 4 GiB, 512 MiB/s, 6 s left'],
    [GIB, 401 * GIB, 10_000, '1 GiB of 401 GiB, 102.4 MiB/s, 1 h 7 min left'],
    [GIB, GIB, 1000, '1 GiB of 1 GiB, 1 GiB/s, finishing'],
  ]) {
    it(`is ${text}`, () => assert.equal(progressText(done, total, ms), text));
  }
});
