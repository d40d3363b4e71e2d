import assert from 'node:assert/strict';
import { hex } from './harness/bytes';
import { applyStruct, exportTo, run, viewAs } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { StructureTree } from './harness/panels';
import { useEditor } from './harness/shared-editor';

describe('what the sample programs write', () => {
  const editor = useEditor();

  before(() => {
    editor.workspace.copySamples('doubles.cpp', 'records.cpp', 'records.h', 'particles.cpp', 'particles.h');
    for (const name of ['doubles.cpp', 'records.cpp', 'particles.cpp']) editor.workspace.compileAndRun(name);
  });

  it('shows doubles with the digits of the source, and exports them', async () => {
    const tree = new StructureTree(await HexView.open(editor, 'doubles.bin'));
    await viewAs(editor, 'f64');
    await becomes(() => tree.values('[0]', '[1]', '[2]', '[3]'), ['15.25', '15.2516', '84.168', '84356']);
    assert.deepEqual(await exportTo(editor, 'doubles.out', 'Export Typed Array'), editor.workspace.read('doubles.bin'));
    await editor.notification('4 elements (32 bytes)');
  });

  for (const [type, file, size] of [
    ['Padded', 'padded.bin', 20],
    ['Packed', 'packed.bin', 18],
  ] as const) {
    it(`reads and exports ${type} records of ${size} bytes`, async () => {
      const written = editor.workspace.read(file);
      assert.equal(written.length, 3 * size);
      const tree = new StructureTree(await HexView.open(editor, file));
      await applyStruct(editor, 'records.h', type);
      await becomes(() => tree.summary(), '3 elements');
      await becomes(() => tree.values('[0].id', '[0].value', '[0].name'), ['101', '3.14', '"Test1"']);
      await tree.expand('[2]');
      await becomes(() => tree.values('[2].id', '[2].value', '[2].name'), ['103', '0.001', '"Test3"']);

      assert.deepEqual(await exportTo(editor, `${type}.all`, 'Export Structs', 'All Elements'), written);
      assert.deepEqual(await exportTo(editor, `${type}.id`, 'Export Field', 'id'), hex('65000000 66000000 67000000'));
      await tree.row('[1]').click();
      await becomes(() => editor.statusBar(), new RegExp(`0x${size.toString(16)} \\(${size} bytes selected`));
      const second = written.subarray(size, 2 * size);
      assert.deepEqual(await exportTo(editor, `${type}.one`, 'Export Structs', 'Selected Elements'), second);
      assert.deepEqual(await exportTo(editor, `${type}.raw`, 'Export Selection as Raw Bytes'), second);
    });
  }

  it('reads nested structs and enums, and exports a nested field as the compiler extracts it', async () => {
    editor.workspace.write(
      'extract.cpp',
      `#include "particles.h"
       #include <cstdio>
       int main() {
         FILE *in = fopen("particles.bin", "rb"), *out = fopen("y.expected", "wb");
         for (Particle p; fread(&p, sizeof p, 1, in);) fwrite(&p.pos.y, sizeof p.pos.y, 1, out);
       }`,
    );
    editor.workspace.compileAndRun('extract.cpp');
    const tree = new StructureTree(await HexView.open(editor, 'particles.bin'));
    await applyStruct(editor, 'particles.h', 'Particle');
    await run(editor, 'Go to Offset', '199*56');
    await becomes(() => tree.values('[199].id', '[199].name', '[199].mass'), ['300', '"p-199"', '938.27208816']);
    await becomes(() => tree.values('[199].species'), /PROTON/);
    assert.deepEqual(await exportTo(editor, 'y.out', 'Export Field', 'pos.y'), editor.workspace.read('y.expected'));
  });

  it('opens the packaged sample with its type', async () => {
    await run(editor, 'Open Sample');
    const tree = new StructureTree(await HexView.of(editor));
    await becomes(() => tree.summary(), '200 elements');
    await becomes(() => tree.values('[0].name', '[0].mass'), ['"e-0"', '0.51099895']);
  });
});
