import assert from 'node:assert/strict';
import { applyStruct, exportTo, run } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { StructureTree } from './harness/panels';
import { useEditor } from './harness/shared-editor';

describe('layouts that depend on the data', () => {
  const editor = useEditor();

  before(() => {
    editor.workspace.copySamples('streams.cpp', 'streams.h');
    editor.workspace.compileAndRun('streams.cpp');
  });

  async function open(file, type) {
    const view = await HexView.open(editor, file);
    await applyStruct(editor, 'streams.h', type);
    return { tree: new StructureTree(view), notices: () => view.notices() };
  }

  it('shows a matrix, and what is left of it once the file is cut short', async () => {
    const { tree, notices } = await open('matrix.bin', 'Matrix');
    await run(editor, 'Go to Offset', 'end');
    await becomes(() => tree.values('[0].cells[1][2][3]'), ['123.5']);
    editor.workspace.write('matrix.bin', editor.workspace.read('matrix.bin').subarray(0, 70));
    await becomes(
      notices,
      /stopped at \[0\]\.cells, offset 0xC: float\[2\]\[3\]\[4\] needs 96 bytes, and the file has 58/,
    );
    await run(editor, 'Go to Offset', '56');
    await becomes(() => tree.values('[0].cells[0][2][3]'), ['23.5']);
  });

  it('indexes a log, reaches its last record and exports a field', async () => {
    const { tree } = await open('log.bin', 'Log');
    await becomes(() => tree.summary(), '20,000 elements');
    await run(editor, 'Go to Offset', 'end');
    await becomes(() => tree.values('[19999].t', '[19999].message'), ['2499.875', '"step 19999"']);
    const times = Float64Array.from({ length: 20_000 }, (_, i) => i / 8);
    assert.deepEqual(await exportTo(editor, 't.out', 'Export Field', 't'), Buffer.from(times.buffer));
  });

  it('says where a count of 4,000,000,000 stops', async () => {
    const bytes = Buffer.alloc(5000);
    bytes.writeUInt32LE(4_000_000_000);
    editor.workspace.write('count.bin', bytes);
    const { tree, notices } = await open('count.bin', 'Vector');
    await becomes(() => tree.values('[0].n'), ['4000000000']);
    await becomes(notices, /\[0\]\.v, offset 0x4: .* needs 32,000,000,000 bytes, and the file has 4,996 left/);
  });
});
