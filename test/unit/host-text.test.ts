import assert from 'node:assert/strict';
import { cursorAt, selectionOf } from '../../src/core/bytes/selection';
import { pageHtml } from '../../src/extension/html';
import { inertText } from '../../src/extension/inert-text';
import { statusText } from '../../src/extension/status-text';
import { unseal } from '../../src/protocol';

describe('the status bar', () => {
  const hex = { baseAddress: 0n, offsetRadix: 'hex' };

  it('shows the cursor', () => assert.equal(statusText(cursorAt(2 ** 40), 2 ** 41, hex), 'Offset 0x10000000000'));
  it('shows the length of a selection', () =>
    assert.equal(statusText(selectionOf({ start: 16, end: 37 }), 99, hex), 'Offset 0x10 (21 bytes selected)'));
  it('counts a byte that two ranges share once', () => {
    const selection = {
      anchor: 0,
      cursor: 3,
      others: [
        { start: 2, end: 5 },
        { start: 8, end: 9 },
      ],
    };
    assert.equal(statusText(selection, 99, hex), 'Offset 0x3 (6 bytes selected in 2 ranges)');
  });
  it('adds the base address exactly', () =>
    assert.equal(
      statusText(cursorAt(1), 9, { baseAddress: 2n ** 63n, offsetRadix: 'decimal' }),
      'Offset 9223372036854775809',
    ));
});

describe("the editor's page", () => {
  const page = () => pageHtml({ script: 'run()', stylesheet: 'p {}' });
  const nonceOf = (html) => /<script nonce="([^"]+)"/.exec(html)[1];

  it("keeps a file's name as data", () => {
    const messages = [{ kind: 'document', document: { name: '</script><img src=x>' } }];
    const html = pageHtml({ script: '', stylesheet: '' }, { messages, revision: 1, bytes: new Uint8Array() });
    assert.doesNotMatch(html, /<img/);
    assert.deepEqual(
      JSON.parse(/json">(.*)<\/script>/.exec(html)[1]).messages.map((text) => unseal({ text })),
      messages,
    );
  });

  it('runs only its own script, under a new nonce each time', () => {
    const html = page();
    assert.ok(html.includes(`default-src 'none'; script-src 'nonce-${nonceOf(html)}';`));
    assert.notEqual(nonceOf(html), nonceOf(page()));
  });
});

describe('a name in a notification', () => {
  it('becomes neither a link nor an icon, and looks the same', () => {
    const name = '[a](command:b) $(bug) (1).bin';
    assert.doesNotMatch(inertText(name), /\]\(|\$\(/);
    assert.equal(inertText(name).replace(/\p{Cf}/gu, ''), name);
  });
});
