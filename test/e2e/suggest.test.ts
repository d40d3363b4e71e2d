import { createHash } from 'node:crypto';
import { python } from '../oracle/python';
import { run } from './harness/commands';
import { becomes } from './harness/eventually';
import { HexView } from './harness/hex-view';
import { StructureTree, TypeBar } from './harness/panels';
import { useEditor } from './harness/shared-editor';

describe('less typing', () => {
  const editor = useEditor();
  const write = (name, script) => python(script, '', [editor.workspace.path(name)]);

  async function suggestFirst(label) {
    await run(editor, 'Suggest Type');
    await becomes(async () => (await editor.quickInput.labels())[0]?.trim(), label);
    await editor.quickInput.answer();
  }

  it('suggests big-endian doubles after their count, and applies both', async () => {
    write(
      'counted.bin',
      `open(sys.argv[1], 'wb').write((300).to_bytes(4, 'big') + (np.arange(20, 320) / 10).astype('>f8').tobytes())`,
    );
    const view = await HexView.open(editor, 'counted.bin');
    const tree = new StructureTree(view);
    await suggestFirst('f64, big-endian');
    await becomes(() => tree.row('').locator('.value').allTextContents(), ['1 element', '300 elements']);
    await becomes(() => tree.values('[1]', '[2]'), ['2.1', '2.2']);
  });

  it('suggests the struct of a header beside the file', async () => {
    editor.workspace.write(
      'near/probe.h',
      'struct Pair { int a, b; }; struct Probe { int id; float level; double time; };',
    );
    write('near/probe.bin', `np.array([(i + 7, i / 2, i / 8) for i in range(100)], '<i4,<f4,<f8').tofile(sys.argv[1])`);
    const tree = new StructureTree(await HexView.open(editor, 'near/probe.bin'));
    await suggestFirst('Probe of probe.h');
    await becomes(() => tree.values('[1]'), ['{id: 8, level: 0.5, time: 0.125}']);
  });

  it('says that nothing fits a hash, and adds a type after another', async () => {
    const bytes = createHash('shake256', { outputLength: 4096 }).digest();
    const view = await HexView.open(editor, 'hash.bin', bytes);
    await suggestFirst('Nothing fits');
    await run(editor, 'View as Typed Array', 'u16[3]');
    await becomes(() => new TypeBar(view).type(), 'u16');
    await run(editor, 'Add Type', 'u32');
    const firsts = () => new StructureTree(view).row('[0]').locator('.value').allTextContents();
    await becomes(firsts, [bytes.readUInt16LE(0), bytes.readUInt32LE(6)].map(String));
    await new TypeBar(view).enter('at', '4');
    await editor.notification(/u32 at 0x4 would overlap u16 at 0x0/);
  });

  it('offers a WAV file its layout, whatever its name', async () => {
    write(
      'tone.bin',
      `import wave\nwith wave.open(sys.argv[1], 'wb') as w: w.setparams((1, 2, 22050, 0, 'NONE', '')); w.writeframes(bytes(200))`,
    );
    const view = await HexView.open(editor, 'tone.bin');
    await view.frame.getByRole('button', { name: /^Read as WAV/ }).click();
    await becomes(() => view.frame.getByRole('tree').innerText(), /"RIFF"[^]*236/);
  });

  it('opens a .npy file as its array, and follows a rewrite with another dtype and shape', async () => {
    write('grid.npy', `np.save(sys.argv[1], np.arange(6, dtype='<f4').reshape(2, 3) / 2)`);
    const tree = new StructureTree(await HexView.open(editor, 'grid.npy'));
    await becomes(() => tree.values('', '[1]'), ['2 elements', '[1.5, 2, 2.5]']);
    write('grid.npy', `np.save(sys.argv[1], -np.arange(1, 9).astype('>i2').reshape(4, 2))`);
    await becomes(() => tree.values('', '[1]'), ['4 elements', '[-3, -4]']);
  });
});
