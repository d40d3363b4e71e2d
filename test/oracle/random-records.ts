import { ABIS, type AbiName } from '../../src/core/types/abi';
import { dice } from './dice';

const INTEGERS = {
  char: 8,
  'signed char': 8,
  'unsigned char': 8,
  short: 16,
  'unsigned short int': 16,
  int: 16,
  unsigned: 16,
  long: 32,
  'long unsigned': 32,
  'long long': 64,
  'unsigned long long': 64,
};
const OTHERS = [
  'float',
  'double',
  'long double',
  'float _Complex',
  '_Complex double',
  'long double _Complex',
  'void *',
  '__builtin_va_list',
];
const LITERALS = [
  '0',
  '1',
  '7',
  '017',
  '255',
  '0x7fff',
  '0x8000',
  '40000',
  '65535u',
  '0x80000000',
  '3000000000',
  '5l',
  '9ul',
  '1ll',
  '0xffffffffffffffff',
  "'a'",
  "'\\xf0'",
  "L'x'",
  '(int)7.5',
  'sizeof "ab\\n"',
];
const EDGES = [
  '0',
  '1',
  '-1',
  '127',
  '128',
  '255',
  '256',
  '-129',
  '32767',
  '65535',
  '65536',
  '0x7fffffff',
  '0x80000000',
  '-2147483649',
  '0x100000000',
];

/** A header of `count` records that mix every feature of C that bears on layout. One seed gives one text. */
export function randomRecords(seed: number, count: number, abiName: AbiName, language: 'c' | 'c++' = 'c'): string {
  const abi = ABIS[abiName];
  const [c, msvc] = [language === 'c', abi.records === 'msvc'];
  const { below, pick, chance, maybe, times } = dice(seed);
  let serial = 0;
  const power = () => pick([1, 2, 4, 8, 16, 32]);
  const packed = (percent: number) => maybe(percent, ' __attribute__((packed))');
  const aligned = (percent: number) =>
    maybe(percent, ` __attribute__((${chance(90) ? `aligned(${power()})` : '__aligned__'}))`);

  const extensions = (['__int128', '_Float16', '__bf16', '__float128'] as const).filter((name) => abi.types[name]);
  const scalars = [...Object.keys(INTEGERS), ...OTHERS, ...extensions, c ? '_Bool' : 'bool'];
  const bitTypes: [string, number][] = [
    ...Object.entries(INTEGERS),
    ['int', abi.types.int.size * 8],
    [c ? '_Bool' : 'bool', 1],
  ];
  if (abi.types.__int128) bitTypes.push(['unsigned __int128', 128]);
  /** Types that can form arrays, and those whose alignment may exceed their size. */
  const [named, overAligned]: string[][] = [['int'], ['int']];
  const constants = ['3'];
  const designators: string[] = [];
  const recent = (items: string[]) => pick(items.slice(-30));

  function expression(depth: number): string {
    const inner = () => expression(depth - 1);
    if (depth === 0) return chance(80) ? pick(LITERALS) : recent(constants);
    return pick([
      () => `(${inner()} ${pick(['+', '-', '*', '&', '|', '^', '<', '>=', '==', '&&', '||'])} ${inner()})`,
      () => `(${inner()} ${pick(['/', '%', '>>'])} ${pick(['3', '5u', '7ll'])})`,
      () => `(${pick(['-', '~', '!', '+'])} ${inner()})`,
      () => `((${pick(Object.keys(INTEGERS))})${inner()})`,
      () => `(${inner()} ? ${inner()} : ${inner()})`,
      () => `sizeof(${inner()})`,
      () =>
        `${pick(['sizeof', c ? '_Alignof' : 'alignof', '__alignof__'])}(${chance(60) ? pick(scalars) : recent(named)})`,
      () => (designators.length ? `__builtin_offsetof(${recent(designators)})` : inner()),
    ])();
  }

  function bitField(name: string): string {
    const [type, most] = pick(bitTypes);
    if (chance(15)) return `${type} : 0;`;
    return `${type} ${maybe(85, name)} : ${1 + below(chance(50) ? most : Math.min(most, 7))}${packed(5)}${aligned(4)};`;
  }

  function member(depth: number, bits: number): string {
    const name = `m${serial++}`;
    if (chance(bits)) return bitField(name);
    const tail = `${packed(6)}${aligned(6)};`;
    if (depth < 2 && chance(8))
      return `${pick(['struct', 'union'])} { ${members(depth + 1)} }${packed(15)}${aligned(8)} ${maybe(40, name)};`;
    if (chance(4))
      return `${pick(['int (*%)(char, long)', 'char (*%)[7]', 'void (*%[2])(void)', 'char *const %[3]']).replace('%', name)}${tail}`;
    // Clang folds arithmetic on floats only where nothing else in the expression overflows.
    if (c && chance(1)) return `char ${name}[(int)(2.5 * ${1 + below(5)})];`;
    if (c && chance(8)) return `char ${name}[(unsigned long long)${expression(3)} % 29 + 1];`;
    if (chance(3))
      return `${c ? '_Alignas' : 'alignas'}(${pick(['16', '32', '0', '8 * sizeof(char[2])'])}) ${pick(scalars)} ${name};`;
    if (chance(2)) return `${c ? '_Alignas' : 'alignas'}(${pick(scalars)}) char ${name};`;
    if (chance(2)) return `int ${name} __attribute__((mode(${pick(['QI', 'HI', 'SI', 'DI', 'byte'])})));`;
    if (chance(3)) return `volatile short ${name}, *${name}p, ${name}a[2];`;
    if (c && chance(4))
      return `_Atomic(${pick([...Object.keys(INTEGERS), 'double', 'long double', 'float _Complex', 'struct Three'])}) ${name};`;
    if (msvc && chance(4)) return `__declspec(align(${power()})) ${pick(scalars)} ${name};`;
    if (chance(8)) return `${recent(overAligned)} ${name}${tail}`;
    const type = chance(75) ? pick(scalars) : recent(named);
    const sizes =
      scalars.includes(type) || chance(30)
        ? times(
            pick([0, 0, 0, 0, 1, 1, 1, 2, scalars.includes(type) ? 3 + below(2) : 2]),
            () => `[${chance(5) ? 0 : 1 + below(3)}]`,
          )
        : [];
    return `${chance(4) ? `__typeof__(${type})` : type} ${name}${sizes.join('')}${tail}`;
  }

  function members(depth: number): string {
    const bits = pick([0, 0, 30, 80]);
    return times(chance(3) ? 0 : 1 + below(depth ? 3 : 7), () => member(depth, bits)).join(' ');
  }

  function typedef(): string {
    const name = `T${serial++}`;
    const form = below(4);
    (form === 0 ? overAligned : named).push(name);
    if (form === 0) {
      const [type, most] = pick(bitTypes.slice(0, 11));
      if (chance(30)) bitTypes.push([name, most]);
      return `typedef ${chance(20) && bitTypes.at(-1)?.[0] !== name ? recent(named) : type} ${name}${aligned(100)};`;
    }
    if (form === 1)
      return `typedef ${pick(['char', 'short', 'float'])} ${name} __attribute__((vector_size(${pick([4, 8, 16, 32])})));`;
    if (form === 2)
      return `typedef unsigned ${name} __attribute__((mode(${pick(['QI', '__HI__', 'SI', 'DI', 'pointer', '__word__'])})));`;
    return `typedef ${pick(scalars)} ${name}${maybe(50, '[3]')};`;
  }

  function enumeration(): string {
    const name = `enum E${serial++}`;
    const fixed = maybe(15, pick([' : unsigned char', ' : short', ' : long long']));
    const values = times(1 + below(3), () => `K${serial++}`);
    const body = values.map((constant) =>
      fixed ? constant : `${constant} = ${pick(EDGES.slice(0, msvc ? -3 : undefined))}`,
    );
    named.push(name);
    constants.push(...values);
    if (chance(20)) bitTypes.push([c ? name : name.slice('enum '.length), 8]);
    return `${name}${fixed} { ${body.join(', ')} }${packed(30)};`;
  }

  function record(index: number): string {
    const keyword = chance(80) ? 'struct' : 'union';
    const flexible = keyword === 'struct' && chance(6) ? ` int last; ${pick(scalars)} rest[];` : '';
    const before = msvc && chance(5) ? ` __declspec(align(${power()}))` : packed(5) + aligned(3);
    const body = members(0);
    const text = `${keyword}${before} R${index} { ${body}${flexible} }${packed(12)}${aligned(8)};`;
    // Only some records are reused, and few of those hold others, so that sizes stay within a 16-bit address space.
    if (!flexible && !/R\d|T\d/.test(body) && body.length < 120)
      (/\[0\]|^$|\{ +\}/.test(body) ? overAligned : named).push(`${keyword} R${index}`);
    if (flexible) designators.push(`struct R${index}, ${pick(['last', 'rest[2]'])}`);
    if (chance(70)) return text;
    const pack = pick([1, 2, 4, 8, 16]);
    const [open, close] = pick([
      [[`push, ${pack}`], ['pop']],
      [[`${pack}`], ['']],
      [['push', `${pack}`], ['pop']],
      [[`push, outer, ${pack}`, 'push'], ['pop, outer']],
      [['push, outer', 'push, 1', `pop, ${pack}`], ['pop, outer']],
      [[`push, ${pack}`, 'push, 2', 'pop'], ['pop']],
    ]);
    const form = pick(['#pragma pack(%)', '#pragma pack(%)', msvc ? '__pragma(pack(%))' : '_Pragma("pack(%)")']);
    const pragmas = (list: string[]) => list.map((words) => form.replace('%', words));
    return [...pragmas(open), text, ...pragmas(close)].join('\n');
  }

  const lines = ['struct Three { char bytes[3]; };'];
  for (let i = 0; i < count; i++) {
    if (chance(15)) lines.push(typedef());
    if (chance(10)) lines.push(enumeration());
    lines.push(record(i));
  }
  return `${lines.join('\n')}\n`;
}
