import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { findHeaders, rankHeaders } from '../../src/extension/header-search';

describe('the search for headers', () => {
  let root;
  before(() => {
    root = mkdtempSync(join(tmpdir(), 'binlens-headers-'));
    for (const name of ['a.h', 'a.bin', 'src/B.HPP', 'src/deep/c.cpp', '.git/d.h', 'node_modules/e.h']) {
      mkdirSync(dirname(join(root, name)), { recursive: true });
      writeFileSync(join(root, name), '');
    }
    symlinkSync(root, join(root, 'src/loop'));
  });
  after(() => rmSync(root, { recursive: true }));

  async function find(roots, maxFolders) {
    const { paths, complete } = await findHeaders(
      roots.map((name) => join(root, name)),
      maxFolders,
    );
    return [paths.map((path) => relative(root, path)).sort(), complete];
  }

  it('finds each C and C++ file once, past loops and missing folders', async () =>
    assert.deepEqual(await find(['.', 'src', 'gone'], 100), [['a.h', 'src/B.HPP', 'src/deep/c.cpp'], true]));
  it('says when it stopped short', async () => assert.deepEqual(await find(['.'], 2), [['a.h', 'src/B.HPP'], false]));
  it('puts namesakes first, then the nearest, then sources', () => {
    const ranked = ['/p/include/sim.h', '/p/out/z.h', '/p/a.h', '/p/lib/x/a.h', '/p/out/sim.cpp'];
    assert.deepEqual(rankHeaders([...ranked].reverse(), '/p/out/sim.0001.bin'), ranked);
  });
});
