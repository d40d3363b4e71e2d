import assert from 'node:assert/strict';
import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { ensureTools, toolPath } from '../../scripts/setup/system-packages.mjs';
import { childCount } from '../../src/core/values/value-tree';
import { built } from '../unit/built';
import { childrenOf, decoded, typeOf } from '../unit/decoded';

const HEADER = resolve('samples/streams.h');

describe('files that the sample programs write in several writes', () => {
  let folder, cli;
  const file = (name) => readFileSync(join(folder, name));
  const read = (name, spelling) => decoded(typeOf(readFileSync(HEADER), spelling), file(name));
  const run = (name, type, ...more) =>
    spawnSync(process.execPath, [cli, 'export', name, '--header', HEADER, '--type', type, ...more], { cwd: folder });
  const exported = (...args) => run(...args, '-o', '-').stdout;

  before(function () {
    this.timeout(120_000);
    ensureTools(['c++']);
    folder = scratchFolder('streams');
    cli = built('src/cli/main.ts');
    for (const name of ['streams', 'image']) {
      execFileSync(toolPath('c++'), [resolve(`samples/${name}.cpp`), '-o', name], { cwd: folder });
      execFileSync(join(folder, name), { cwd: folder });
    }
  });

  it('finds the doubles after a count at 4, not 8', () => {
    const { node, text } = read('vector.bin', 'Vector');
    assert.deepEqual([node('[0].v').range.start, text('[0].v')], [4, '[15.25, 15.2516, 84.168, 84356]']);
    assert.deepEqual(exported('vector.bin', 'Vector', '--select', 'v'), file('vector.bin').subarray(4));
  });

  it('reads three sizes and a three-dimensional array, and exports a plane', () => {
    const { node, text } = read('matrix.bin', 'Matrix');
    assert.deepEqual([node('[0].cells').type.name, text('[0].cells[1][2][3]')], ['float[2][3][4]', '123.5']);
    const plane = Float32Array.from({ length: 12 }, (_, i) => 100.5 + 10 * Math.floor(i / 4) + (i % 4));
    assert.deepEqual(exported('matrix.bin', 'Matrix', '--select', 'cells[1]'), Buffer.from(plane.buffer));
    assert.deepEqual(exported('matrix.bin', 'Matrix', '--to-endian', 'big'), file('matrix.bin').swap32());
  });

  it('reads a count and that many names', () =>
    assert.equal(read('names.bin', 'Names').text('[0].names'), '["alpha", "beta", "gamma"]'));

  it('reads records of five writes', () => {
    const { root, node, text } = read('log.bin', 'Log');
    assert.deepEqual(
      childrenOf(node('[0]')).map(({ range }) => range.start),
      [0, 4, 5, 13, 16],
    );
    assert.deepEqual(
      [childCount(root), text('[19999].message'), text('[19999].t')],
      [20_000, '"step 19999"', '2499.875'],
    );
    const times = Float64Array.from({ length: 20_000 }, (_, i) => i / 8);
    assert.deepEqual(exported('log.bin', 'Log', '--select', 't'), Buffer.from(times.buffer));
    assert.deepEqual(exported('log.bin', 'Log'), file('log.bin'));
  });

  it('reads 640 x 480 bytes as rows', () => {
    const { root, text } = read('image.bin', 'uint8_t[480][640]');
    assert.deepEqual([childCount(root), text('[0][240][320]')], [1, '255']);
  });

  it('writes nothing of a matrix that is cut short', () => {
    writeFileSync(join(folder, 'short.bin'), file('matrix.bin').subarray(0, 70));
    const { status, stderr } = run('short.bin', 'Matrix', '-o', 'out.bin');
    assert.match(
      String(stderr),
      /stopped at \[0\]\.cells, offset 0xC: float\[2\]\[3\]\[4\] needs 96 bytes, and the file has 58 left/,
    );
    assert.deepEqual([status, existsSync(join(folder, 'out.bin'))], [2, false]);
  });
});
