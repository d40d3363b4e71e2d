import assert from 'node:assert/strict';
import { scalarType } from '../../src/core/types/scalars';
import { AppliedTypes } from '../../src/extension/applied-types';

const placed = (spelling, place) => ({
  choice: { spelling, abi: 'x86_64-linux' },
  placement: { order: 'little', ...place },
});
const applied = (spelling, place) => ({ ...placed(spelling, place), type: scalarType(spelling) });
const layOut = async ({ spelling }) => scalarType(spelling);
const missing = () => Promise.reject(new Error('Cannot read sim.h.'));

function open(...initial) {
  const saves = [];
  const types = new AppliedTypes(initial, {
    changed() {},
    save: (all) => saves.push(all.map((t) => t.choice.spelling)),
  });
  return { types, saves, shown: () => types.applied.map((t) => t.type.name) };
}

function afterAdding(...added) {
  const { types, shown } = open();
  for (const each of added) types.add(each);
  return shown();
}

describe('the types applied to a document', () => {
  const header = applied('u32', { start: 0, count: 2 });

  it('keeps a type that ends where the next starts', () =>
    assert.deepEqual(afterAdding(header, applied('f64', { start: 8 })), ['u32', 'f64']));
  it('replaces a type that shares one byte', () =>
    assert.deepEqual(afterAdding(header, applied('f64', { start: 7 })), ['f64']));
  it('ends an open-ended type at the next, in either order, until that one moves or goes', () => {
    const both = [applied('u16', { start: 0 }), applied('f32', { start: 2 ** 40 })];
    for (const added of [both, both.toReversed()]) {
      const { types } = open();
      for (const each of added) types.add(each);
      const named = (name) => types.applied.find((t) => t.type.name === name);
      assert.equal(named('u16').placement.end, 2 ** 40);
      types.change(named('u16').id, { placement: { ...named('u16').placement, order: 'big' } });
      types.change(named('f32').id, { placement: { start: 2 ** 41, order: 'little' } });
      assert.equal(named('u16').placement.end, 2 ** 41);
      types.remove(named('f32').id);
      assert.deepEqual(named('u16').placement, { start: 0, order: 'big' });
    }
  });
  it('replaces the types inside a selection', () =>
    assert.deepEqual(afterAdding(applied('u16', { start: 8 }), applied('u8', { start: 0, end: 16 })), ['u8']));
  it('ends a type with its selection', () =>
    assert.deepEqual(afterAdding(applied('u8', { start: 0, end: 4 }), applied('f32', { start: 4 })), ['u8', 'f32']));

  it('keeps the id of a type that is moved, and refuses a move into a neighbour', () => {
    const { types } = open();
    const [first, second] = [types.add(header), types.add(applied('f64', { start: 8 }))];
    const move = (start) => types.change(second, { placement: { start, order: 'big' } });
    move(12);
    assert.throws(() => move(4), /f64 at 0x4 would overlap u32 at 0x0/);
    assert.deepEqual(
      types.applied.map((t) => [t.id, t.placement.start]),
      [
        [first, 0],
        [second, 12],
      ],
    );
  });

  it('shows remembered types once they are laid out, and does not save them for that', async () => {
    const { types, saves, shown } = open(placed('f32', { start: 0 }));
    assert.deepEqual(shown(), []);
    assert.deepEqual(await types.resolve(layOut), []);
    assert.deepEqual([shown(), saves], [['f32'], []]);
  });

  it('keeps a type whose header is missing, through other changes, until the header is back', async () => {
    const { types, saves, shown } = open(placed('u32', { start: 0, count: 1 }));
    assert.deepEqual(
      (await types.resolve(missing)).map((t) => t.reason),
      ['Cannot read sim.h.'],
    );
    types.add(applied('f64', { start: 8 }));
    assert.deepEqual([shown(), saves], [['f64'], [['u32', 'f64']]]);
    await types.resolve(layOut);
    assert.deepEqual(shown(), ['u32', 'f64']);
  });

  it('keeps the last layout, marked as stale, while the header is broken', async () => {
    const { types } = open(placed('u32', { start: 0 }));
    const shown = () => types.applied.map(({ type, stale }) => [type.name, stale]);
    await types.resolve(layOut);
    assert.deepEqual(await types.resolve(missing), []);
    assert.deepEqual(shown(), [['u32', 'Cannot read sim.h.']]);
    await types.resolve(layOut);
    assert.deepEqual(shown(), [['u32', undefined]]);
  });

  it('does not let a slow header undo a change made meanwhile', async () => {
    const { types, shown } = open();
    const id = types.add(header);
    const resolving = types.resolve(layOut);
    types.change(id, applied('i8', { start: 0 }));
    await resolving;
    assert.deepEqual(shown(), ['i8']);
  });

  it('saves the removal of the last type', () => {
    const { types, saves } = open();
    types.remove(types.add(header));
    assert.deepEqual(saves, [['u32'], []]);
  });
});
