import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { scratchFolder } from '../../scripts/setup/scratch.mjs';
import { loadHeader } from '../../src/node/header-cache';
import { flagsOf, splitCommand } from '../../src/node/project/compiler-flags';
import { projectFlags } from '../../src/node/project/project-flags';

function project(files: Record<string, unknown>, { trusted = true, settings = {} } = {}) {
  const root = scratchFolder('project');
  const write = (name: string, content: unknown) => {
    mkdirSync(dirname(join(root, name)), { recursive: true });
    const isText = typeof content === 'string' || content instanceof Uint8Array;
    writeFileSync(join(root, name), isText ? content : JSON.stringify(content));
  };
  for (const [name, content] of Object.entries(files)) write(name, content);
  const described = { root, trusted, settings: { includePaths: [], defines: [], ...settings } };
  const flags = (file = 'src/a.h') => {
    const { flags, diagnostics } = projectFlags(described, join(root, file));
    return {
      ...flags,
      includePaths: flags.includePaths.map((path) => relative(root, path)),
      problems: diagnostics.map(
        ({ file, line, column, message }) => `${relative(root, file)}:${line}:${column} ${message}`,
      ),
    };
  };
  const load = (unsaved?: string) => {
    const path = join(root, 'a.h');
    const overlay = new Map(unsaved ? [[path, unsaved]] : []);
    return loadHeader({ header: { path, abi: 'x86_64-linux' }, project: described, overlay }).header;
  };
  return { flags, write, load };
}

const entry = (file: string, options: string) => ({ directory: '.', file, command: `cc ${options} -c ${file}` });
const PROPERTIES = '.vscode/c_cpp_properties.json';

describe('a compiler command', () => {
  it('is split as the shell splits it', () => {
    const command = String.raw`cc -I"my dir" -DS=\"a\ b\" '-DQ="x\y"' -DT="\"t\"\n" ""`;
    const words = execFileSync('sh', ['-c', `printf '%s\\0' ${command}`], { encoding: 'utf8' });
    assert.deepEqual(splitCommand(command), words.split('\0').slice(0, -1));
  });

  it('keeps the backslashes of Windows paths', () => {
    assert.deepEqual(splitCommand(String.raw`C:\VC\cl.exe /I"C:\My Lib\\" /Iinc\sub /DS=\"a\"`), [
      'C:\\VC\\cl.exe',
      '/IC:\\My Lib\\',
      '/Iinc\\sub',
      '/DS="a"',
    ]);
  });

  it('gives folders in search order, the last word on each macro, enum size and packing', () => {
    const line = 'cc -isystem /s -I i -iquote/q -DA -D B=1 -DC -UC -DB=2 -fshort-enums -fpack-struct=4 /Data/x.c';
    assert.deepEqual(flagsOf(line.split(' '), '/b'), {
      includePaths: ['/q', '/b/i', '/s'],
      defines: ['A', 'B=2'],
      shortEnums: true,
      pack: 4,
    });
  });

  it('is read in the spelling of MSVC', () => {
    const { includePaths, defines, pack } = flagsOf('cl.exe /Iinc\\sub /D N#3 /Zp /c /Data/x.c'.split(' '), '/b');
    assert.deepEqual([includePaths, defines, pack], [['/b/inc/sub'], ['N=3'], 1]);
  });
});

describe("a project's flags", () => {
  it("are the file's own, or for a header those of its namesake or the nearest source", () => {
    const sources = ['tools/t.c', 'src/b.c', 'src/a.c', 'src/net/n.c'];
    const { flags } = project({ 'compile_commands.json': sources.map((file, i) => entry(file, `-DN=${i}`)) });
    const files = ['src/b.c', 'src/a.h', 'include/a.h', 'src/net/wire.h', 'tools/x.h'];
    assert.deepEqual(
      files.flatMap((file) => flags(file).defines),
      ['N=1', 'N=2', 'N=2', 'N=3', 'N=0'],
    );
  });

  for (const folder of ['build', 'cmake-build-debug', 'build/debug', 'out/build/x64']) {
    it(`are found in ${folder}, with arguments and response files`, () => {
      const { flags } = project({
        [`${folder}/compile_commands.json`]: [
          { directory: '.', file: 'a.c', arguments: ['cc', '-DS="a b"', '@f.rsp'] },
        ],
        [`${folder}/f.rsp`]: '-Igen\n',
      });
      assert.deepEqual([flags().defines, flags().includePaths], [['S="a b"'], [`${folder}/gen`]]);
    });
  }

  it('come from c_cpp_properties.json, in UTF-16 with comments, variables and /**', () => {
    const text = `\ufeff{ // ours\r\n "env": { "libs": ["x", "y"] }, "configurations": [{ "defines": ["N=1"],
      "includePath": ["\${workspaceFolder}/lib/**", "\${libs}", "\${default}", "\${env:NOT_SET_HERE}/z"], }] }`;
    const { flags } = project({ [PROPERTIES]: Buffer.from(text, 'utf16le'), 'lib/a/b/c.h': '', 'lib/doc/d.txt': '' });
    assert.deepEqual([flags().defines, flags().includePaths], [['N=1'], ['lib', 'lib/a', 'lib/a/b', 'x', 'y']]);
  });

  const both = {
    [PROPERTIES]: { configurations: [{ defines: ['EDITOR'], includePath: ['p'], compileCommands: 'db/all.json' }] },
    'db/all.json': [entry('a.c', '-DN=1 -DM=1 -Ic')],
  };

  it('put settings before the named database, and that before the properties', () => {
    const { flags } = project(both, { settings: { defines: ['N=2'], includePaths: ['s'] } });
    assert.deepEqual(
      [flags().defines, flags().includePaths],
      [
        ['N=2', 'M=1'],
        ['s', 'db/c', 'p'],
      ],
    );
  });

  it('name no paths without trust', () => {
    const { flags } = project({ ...both, 'compile_commands.json': [entry('a.c', '-DROOT -Ic')] }, { trusted: false });
    assert.deepEqual([flags().defines, flags().includePaths], [['ROOT'], []]);
  });

  it('say when the code page of a file is a guess', () => {
    const { flags } = project({
      'compile_commands.json': Buffer.from(JSON.stringify([entry('a.c', '-Icafé')]), 'latin1'),
    });
    assert.deepEqual(flags().includePaths, ['café']);
    assert.match(flags().problems.join(), /not UTF-8/);
  });

  it('lose only what a broken file held, and say where it is broken', () => {
    const { flags, write } = project({ ...both, 'db/all.json': '[\n {"file": "a.c"' });
    assert.deepEqual(flags().defines, ['EDITOR']);
    assert.match(flags().problems.join(), /^db\/all\.json:2:16 .*not valid JSON: close brace expected\.$/);
    write('db/all.json', {});
    assert.match(flags().problems.join(), /must be a list of entries/);
  });
});

describe('a parsed header', () => {
  it('is kept until its text, an include or its flags change', () => {
    const { load, write } = project({ 'a.h': '#include "n.h"\nenum E { e }; struct S { enum E e[N]; };' });
    assert.equal(load(), load());
    write('n.h', '#define N 2');
    assert.equal(load().resolve('S').size, 8);
    write('compile_commands.json', [entry('a.c', '-fshort-enums')]);
    assert.equal(load().resolve('S').size, 2);
    assert.equal(load('struct S { char c[7]; };').resolve('S').size, 7);
    assert.equal(load().resolve('S').size, 2);
  });
});
