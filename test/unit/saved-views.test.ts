import assert from 'node:assert/strict';
import { MAX_SAVED_FILES, MAX_SAVED_TYPES, SavedViews } from '../../src/extension/saved-views';

const placed = (header, start = 0) => ({
  choice: { spelling: 'Particle', header, abi: 'avr' },
  placement: { start, order: 'big' },
});

/** Like VS Code's own storage, it keeps JSON. */
function open(stored = {}, home?) {
  const update = async (key, value) => void (stored[key] = JSON.parse(JSON.stringify(value)));
  return new SavedViews({ get: (key) => stored[key], update }, home);
}

describe('saved views', () => {
  it('keep the choice and the place, and not the layout', async () => {
    const views = open();
    await views.save('a', [{ ...placed('h', 2 ** 40), id: 1, type: { size: 4n } }]);
    assert.deepEqual(views.load('a'), [placed('h', 2 ** 40)]);
  });

  it("find a shipped layout in the next release's folder, and do not list it as a recent header", async () => {
    const stored = {};
    await open(stored, 'file:///binlens-1/').save('a', [placed('file:///binlens-1/layouts/wav.h', 0)]);
    const next = open(stored, 'file:///binlens-2/');
    assert.deepEqual([next.load('a'), next.recentHeaders()], [[placed('file:///binlens-2/layouts/wav.h', 0)], []]);
  });

  it('tell a file without types from a file never seen', async () => {
    const views = open();
    await views.save('a', []);
    assert.deepEqual([views.load('a'), views.load('b')], [[], undefined]);
  });

  it('forget the file that was changed longest ago', async () => {
    const views = open();
    for (let i = 0; i < MAX_SAVED_FILES; i++) await views.save(`${i}`, []);
    await views.save('0', []);
    await views.save('new', []);
    assert.deepEqual(
      ['0', '1', '2'].map((uri) => views.load(uri)),
      [[], undefined, []],
    );
  });

  it('keep the newest types of a file that has too many', async () => {
    const views = open();
    const many = Array.from({ length: MAX_SAVED_TYPES + 1 }, (_, i) => placed('h', i));
    await views.save('a', many);
    assert.deepEqual(views.load('a'), many.slice(1));
  });

  it('skip what is damaged and keep the rest', () => {
    const good = placed('h');
    const types = [null, {}, placed(7), placed('h', -1), { ...good, choice: { spelling: 'T', abi: 'vax' } }, good];
    const views = open({ 'savedViews.v1': [null, { uri: 'b' }, { uri: 'a', types }] });
    assert.deepEqual([views.load('a'), views.load('b')], [[good], undefined]);
    assert.equal(open({ 'savedViews.v1': 'text' }).load('a'), undefined);
  });

  it('give each header once, the latest first', async () => {
    const views = open();
    await views.save('a', [placed('x'), placed('y')]);
    await views.save('b', [placed('x'), placed(undefined), placed('z')]);
    assert.deepEqual(views.recentHeaders(), ['z', 'x', 'y']);
  });
});
