import assert from 'node:assert/strict';
import { editableReading } from '../../src/core/values/reading-edit';
import { INTERPRETATIONS } from '../../src/core/values/readings';
import { editableValue, replacementFor } from '../../src/core/values/value-edit';

const bytesOf = (hex) => Uint8Array.from(Buffer.from(hex, 'hex'));
const typed = (editable, text) => {
  const next = replacementFor(editable, text);
  return next && Buffer.from(next).toString('hex');
};
const scalar = (id, size, more = {}) => ({ kind: 'scalar', name: id, scalar: id, size, align: 1, ...more });
const chars = (count) => {
  return { kind: 'array', name: `char[${count}]`, element: scalar('i8', 1, { meaning: 'char' }), count, size: count };
};

function value(type, hex, more = {}) {
  const range = { start: 0, end: hex.length / 2 };
  return editableValue({ name: 'v', path: '.v', type, range, order: 'little', ...more }, () => bytesOf(hex));
}

function reading(id, hex) {
  return editableReading(
    INTERPRETATIONS.find((each) => each.id === id)!,
    bytesOf(hex),
    0,
    'little',
  );
}

describe('editing a value', () => {
  it('writes 12.34 into an f32', () => assert.equal(typed(value(scalar('f32', 4), '00000000'), '12.34'), 'a4704541'));

  it('keeps the payload of a NaN whose text is unchanged', () => {
    const nan = value(scalar('f32', 4), '0100c07f');
    assert.equal(typed(nan, nan.text), undefined);
  });

  it('keeps the padding of a long double', () =>
    assert.equal(typed(value(scalar('f80', 12), '00'.repeat(10) + 'aabb'), '1'), '0000000000000080ff3faabb'));

  it('keeps the bits around a bit-field, and refuses what does not fit', () => {
    const field = value(scalar('u32', 4), 'ffff', { bits: { offset: 3, width: 6 } });
    assert.equal(typed(field, '0'), '07fe');
    assert.throws(() => typed(field, '64'), /0 to 63/);
  });

  it('takes flags by name, bools and characters', () => {
    const enumerators = Object.entries({ R: 1n, W: 2n, X: 4n }).map(([name, value]) => ({ name, value }));
    const flags = value(scalar('u8', 1, { enumerators }), '05');
    assert.deepEqual([flags.text, typed(flags, 'W | X')], ['R | X', '06']);
    const bool = value(scalar('u8', 1, { meaning: 'bool' }), '00');
    assert.equal(typed(bool, 'true'), '01');
    assert.throws(() => typed(bool, '2'), /false or true/);
    const char = value(scalar('i8', 1, { meaning: 'char' }), '0a');
    assert.deepEqual([char.text, typed(char, "'7'")], ['10', '37']);
  });

  it('keeps the bytes after the NUL of a char array', () => {
    const name = value(chars(8), '4b616e0073617300');
    assert.equal(typed(name, 'A'), '4100000073617300');
    assert.equal(typed(name, '"é\\xFF\\n"'), 'c3a9ff0a00617300');
    assert.throws(() => typed(name, 'too long a name'), /15 bytes, and char\[8\] has 8/);
    assert.throws(() => typed(name, 'C:\\dir'), /\\d is not an escape/);
  });

  it("writes a string's length before it", () => {
    const type = { kind: 'string', name: 'string', prefix: scalar('u8', 1) };
    const text = { start: 1, end: 3 };
    assert.equal(typed(value(type, '026869', { text }), 'abc'), '03616263');
    assert.throws(() => typed(value(type, '026869', { text }), 'a'.repeat(256)), /length of 256 .*0 to 255/);
    assert.throws(() => value(type, '020069', { text }), /not text/);
  });
});

describe("editing the inspector's readings", () => {
  for (const [id, before, text, after] of [
    ['binary', '00', '101', '05'],
    ['i24', '000000', '-4088', '08f0ff'],
    ['uleb128', '808001', '624485', 'e58e26'],
    ['sleb128', '808001', '-123456', 'c0bb78'],
    ['bcd4', 'ffffffff', '1234', '34120000'],
    ['unix32', '00000000', '2038-01-19T03:14:07Z', 'ffffff7f'],
    ['unix-ms', '00'.repeat(8), '1970-01-01 00:00:01.5', 'dc05000000000000'],
    ['filetime', '00'.repeat(8), '1970-01-01', '00803ed5deb19d01'],
    ['guid', '00'.repeat(16), '00112233-4455-6677-8899-aabbccddeeff', '33221100554477668899aabbccddeeff'],
    ['utf16', '4100', 'U+20AC', 'ac20'],
    ['cstring', '6162630041', 'x', '78000000'],
  ]) {
    it(`writes ${text} as ${id}`, () => assert.equal(typed(reading(id, before), text), after));
  }

  for (const [id, before, text, message] of [
    ['u8', '00', '256', /0 to 255/],
    ['uleb128', '0100', '128', /takes 2 bytes, and the value here has 1/],
    ['unix32', '00000000', '2038-01-19T03:14:08Z', /does not fit \(1901/],
    ['unix32', '00000000', '2001-02-30', /not a time/],
    ['unix32', '00000000', 'soon', /not a time/],
    ['cstring', '610000', 'ab', /2 bytes, and the string here has 1/],
  ] as const) {
    it(`refuses ${text} as ${id}`, () => assert.throws(() => typed(reading(id, before), text), message));
  }

  it('reads back every reading from its own text', () => {
    for (const { id } of INTERPRETATIONS) {
      const { bytes, text, encode } = reading(id, '41120000' + '00'.repeat(12));
      assert.deepEqual(encode(text), bytes, id);
    }
  });
});
