import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { preprocess } from '../../src/core/cpp/preprocessor/preprocess';
import { diskFiles } from '../../src/node/header-files';

describe('headers on disk', () => {
  let folder: string;
  beforeEach(() => (folder = scratchFolder('headers')));
  const at = (name: string) => join(folder, name);

  function write(name: string, text: string) {
    mkdirSync(dirname(at(name)), { recursive: true });
    writeFileSync(at(name), text);
  }

  function read(main: string, overlay?: Record<string, string>) {
    write('main.h', main);
    const result = preprocess({ path: at('main.h'), abi: 'x86_64-linux' }, diskFiles(overlay), 'c');
    const text = result.tokens.map((token) => token.text).join(' ');
    return { ...result, text, messages: result.diagnostics.map(({ message }) => message).join('\n') };
  }

  it('give way to unsaved text, also of a file that does not exist yet', () => {
    write('a.h', 'saved');
    assert.equal(read('#include "a.h"\n#include "b.h"', { [at('a.h')]: 'a', [at('b.h')]: 'b' }).text, 'a b');
  });
  it('are one file through a link, under the name first used', () => {
    write('real/a.h', '#pragma once\na');
    symlinkSync(at('real'), at('link'));
    const { text, tokens } = read('#include "link/a.h"\n#include "real/a.h"');
    assert.deepEqual([text, tokens[0].file], ['a', at('link/a.h')]);
  });
  it('follow a link before ".."', () => {
    write('deep/real/a.h', '#include "../b.h"');
    write('deep/b.h', 'right');
    write('b.h', 'wrong');
    symlinkSync(at('deep/real'), at('link'));
    assert.equal(read('#include "link/a.h"').text, 'right');
  });
  it('are not folders', () => {
    mkdirSync(at('widgets'));
    assert.match(read('#include "widgets"').messages, /Cannot find "widgets"/);
  });
  it('are not pipes', () => {
    execFileSync('mkfifo', [at('pipe.h')]);
    const { text, messages } = read('#include "pipe.h"\nafter');
    assert.deepEqual([text, messages], ['after', `Cannot read ${at('pipe.h')}: it is a pipe or a device, not a file.`]);
  });
  it('are not devices', () => assert.match(read('#include "/dev/zero"').messages, /a pipe or a device/));
  it('are not huge', () => {
    write('huge.h', '');
    truncateSync(at('huge.h'), 2 ** 33);
    assert.match(read('#include "huge.h"').messages, /over the limit of 32 MiB of header text/);
  });
});
