import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { numpyPython } from '../../scripts/setup/system-packages.mjs';
import { built } from '../unit/built';

const HEADER = `struct S { char c; long n; };
#pragma pack(4)
struct Kept { char c; int low : 3, high : 9; int n; };
`;
const INPUT = Buffer.from('01000000 2c010000 03000000 00000000'.replaceAll(' ', ''), 'hex');

/** Runs a command with a terminal as its standard error, reads its output only after a second, and prints what the terminal got. */
const ON_TERMINAL = `
import os, pty, subprocess, sys, time
master, slave = pty.openpty()
job = subprocess.Popen(sys.argv[1:], stdout=subprocess.PIPE, stderr=slave)
job.stdout.read(1); time.sleep(0.7); job.stdout.read(); job.wait()
os.set_blocking(master, False)
sys.stdout.buffer.write(os.read(master, 65536))`;

describe('binlens export', () => {
  let script, cwd;
  const run = (line) =>
    spawnSync(process.execPath, [script, 'export', 'in', '--abi', 'x86_64-linux', ...line.split(' ')], { cwd });

  before(() => (script = built('src/cli/main.ts')));
  beforeEach(() => {
    cwd = scratchFolder('cli');
    fs.writeFileSync(join(cwd, 'in'), INPUT);
    fs.writeFileSync(join(cwd, 's.h'), HEADER);
  });

  for (const [options, expected] of [
    ['--range 4..6 --range 0..+1', '2c01 01'],
    ['--type u32 --offset 4 --end 12', '2c010000 03000000'],
    ['--type u32 --count 1 --to-type f32', '0000803f'],
    ['--type u32 --to-type u8 --clamp', '01 ff 03 00'],
    ['--header s.h --type S --to-abi i386-linux', '01000000 03000000'],
    ['--header s.h --type S --to-abi powerpc-linux', '01000000 00000003'],
    ['--header s.h --type S --to-abi powerpc-linux --to-endian little', '01000000 03000000'],
    ['--header s.h --type S --to-packed', '01 0300000000000000'],
    ['--header s.h --type Kept --count 1 --to-packed', '01 0000 2c010000'],
    ['--type u32 --count 2 --prefix u16', '0200 01000000 2c010000'],
    ['--type u32 --count 1 --prefix u16 --prefix-counts bytes --to-endian big', '0004 00000001'],
  ]) {
    it(`takes ${options}`, () => {
      const { stdout, stderr } = run(`${options} -o -`);
      assert.deepEqual([String(stderr), stdout.toString('hex')], ['', expected.replaceAll(' ', '')]);
    });
  }

  for (const [options, expected] of [
    ['--header s.h --type S --format csv', /^c,n\r\n1,3\r\n$/],
    ['--header s.h --type S --format jsonl', /^\{"c":1,"n":3\}\n$/],
    ['--type u32 --format npy --shape 2,2', /NUMPY.*'shape': \(2, 2\)/s],
    ['--type u32 --format c', /\{\s*1u?,\s*300u?,\s*3u?,\s*0u?,?\s*\};/i],
  ]) {
    it(`takes ${options}`, () => assert.match(run(`${options} -o -`).stdout.toString('latin1'), expected));
  }

  it('appends the ints 1, 300 and 3 in three exports', () => {
    for (const offset of [0, 4, 8]) run(`--type i32 --offset ${offset} --count 1 --append -o out`);
    assert.deepEqual(fs.readFileSync(join(cwd, 'out')), INPUT.subarray(0, 12));
  });

  it('says so when raw bytes go to a name that promises a format', () => {
    assert.match(String(run('--type u8 -o out.csv').stderr), /out.csv holds raw bytes. Add --format csv/);
  });

  for (const [options, message] of [
    ['--type u32 --to-type u8', /300/],
    ['--type u32 --to-abi avr --to-packed', /--to-abi and --to-packed cannot be used together/],
    ['--type u32 --prefix-counts bytes', /--prefix-counts needs --prefix/],
    ['--count 1', /--type for elements, or --range for bytes/],
  ]) {
    it(`refuses ${options}`, () => {
      const { status, stderr } = run(`${options} -o out`);
      assert.match(String(stderr), message);
      assert.deepEqual([status, fs.readdirSync(cwd)], [2, ['in', 's.h']]);
    });
  }

  it('shows speed and time left on a terminal, and erases them', () => {
    fs.truncateSync(join(cwd, 'in'), 2 ** 25);
    const command = [process.execPath, script, ...'export in --type u8 -o -'.split(' ')];
    const env = { ...process.env, TERM: 'xterm' };
    const shown = String(spawnSync(numpyPython(), ['-c', ON_TERMINAL, ...command], { cwd, env }).stdout);
    assert.match(shown, /of 32 MiB, [\d.]+ .iB\/s, \d+ s left/);
    assert.ok(shown.endsWith('\r\x1b[K'));
  });
});
