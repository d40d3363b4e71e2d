import assert from 'node:assert/strict';
import { parseAmount, parseOffset, parseRange } from '../../src/core/values/offset-expression';

const file = { cursor: 100, size: 1000, base: 0n };

describe('offset expressions', () => {
  const amounts = {
    '4096': 4096,
    '0x1F': 31,
    '1Fh': 31,
    '0b101': 5,
    '0o17': 15,
    '0x1b': 27,
    '1,000,000': 1e6,
    "1'000": 1000,
    '4k': 4096,
    '4 KiB': 4096,
    '4kB': 4000,
    '1.5MiB': 1572864,
    '1 TiB - 1': 2 ** 40 - 1,
    '0x40+3*24': 136,
    '(1+2)*8/5': 4,
  };
  for (const [text, value] of Object.entries(amounts))
    it(`reads ${text}`, () => assert.equal(parseAmount(text), value));

  const offsets = { '+16': 116, '-0x10': 84, 'end-4': 996, end: 999, 'here+2*8': 116, '999': 999 };
  for (const [text, value] of Object.entries(offsets)) {
    it(`goes to ${text}`, () => assert.equal(parseOffset(text, file), value));
  }

  it('takes an address when there is a base', () => {
    const based = { ...file, base: 0xffff_8000_0000_0000n };
    assert.equal(parseOffset('0xFFFF800000000010', based), 16);
    assert.equal(parseOffset('0x10', based), 16);
    assert.equal(parseOffset('end-1', { ...file, base: 10n }), 999);
  });

  const ranges = {
    '0x10..0x20': [16, 32],
    '16:32': [16, 32],
    '16..+21': [16, 37],
    '990..': [990, 1000],
    '..8': [0, 8],
    '3*8': [100, 124],
    '-8': [92, 100],
    'end-8': [992, 1000],
    '+4..end': [104, 1000],
  };
  for (const [text, [start, end]] of Object.entries(ranges)) {
    it(`selects ${text}`, () => assert.deepEqual(parseRange(text, file), { start, end }));
  }

  const mistakes = [
    [parseOffset, '1000', /0x3E8 \(1,000\) is past the end of the file, which has 1,000 bytes/],
    [parseOffset, '-101', /1 byte before the start/],
    [parseOffset, '1F4', /Write hex with a prefix: 0x1F4/],
    [parseOffset, '00000010', /0x10 for hex or 10 for decimal/],
    [parseOffset, '3*', /must follow "\*"/],
    [parseOffset, '(3', /closing/],
    [parseOffset, '3 4', /"4" is not expected after "3"/],
    [parseOffset, '1/0', /divides by zero/],
    [parseOffset, '1.5', /not a whole number/],
    [parseOffset, '1,5', /not a number/],
    [parseOffset, '('.repeat(5000), /longer than 1000/],
    [parseRange, '20..10', /ends at 0xA, which is not after its start, 0x14/],
    [parseRange, '990..+11', /past the end/],
    [parseAmount, '-1', /negative/],
    [parseAmount, '9 PiB', /limit of 2\^53/],
  ];
  for (const [parse, text, message] of mistakes) {
    it(`explains ${text.slice(0, 12)}`, () => assert.throws(() => parse(text, file), message));
  }
});
