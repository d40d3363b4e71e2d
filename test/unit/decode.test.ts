import assert from 'node:assert/strict';
import { decodeText } from '../../src/core/text/decode';

describe('decodeText', () => {
  const text = '// Größe 寸法\nint x;\n';
  const encoders = {
    'utf-8': (source: string) => Buffer.from(source),
    'utf-16le': (source: string) => Buffer.from(source, 'utf16le'),
    'utf-16be': (source: string) => Buffer.from(source, 'utf16le').swap16(),
  };
  for (const [encoding, encode] of Object.entries(encoders)) {
    it(`reads ${encoding}`, () => assert.deepEqual(decodeText(encode(text)), { text, encoding }));
    it(`reads ${encoding} with a mark`, () =>
      assert.deepEqual(decodeText(encode(`\ufeff${text}`)), { text, encoding }));
  }
  it('reads nothing', () => assert.equal(decodeText(new Uint8Array()).text, ''));
  it('does not take a final NUL for UTF-16', () => assert.equal(decodeText(Buffer.from('202\0')).text, '202\0'));
  it('makes every line end LF', () => assert.equal(decodeText(Buffer.from('a\r\nb\rc\n')).text, 'a\nb\nc\n'));
  it('falls back to Windows-1252', () =>
    assert.deepEqual(decodeText(Uint8Array.of(0x80, 0x20, 0xe9)), { text: '€ é', encoding: 'windows-1252' }));
  it('takes a named code page', () => assert.equal(decodeText(Uint8Array.of(0x95, 0x5c), ['shift_jis']).text, '表'));
});
