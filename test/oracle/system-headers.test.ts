import assert from 'node:assert/strict';
import { readdirSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { readHeader } from '../../src/core/cpp/read-header';
import { InputError } from '../../src/core/errors';
import { abiOfMachine } from '../../src/core/types/abi';
import { membersOf } from '../../src/core/types/members';
import type { RecordType, FixedType } from '../../src/core/types/type';
import { asCompiled } from '../../src/core/types/variable';
import { diskFiles } from '../../src/node/header-files';
import { clangLayouts, figuresOf } from './clang-layouts';
import { batchHeaders, clang, systemIncludePaths } from './system-headers';

const LIBC =
  `elf link ar dirent glob grp pwd netdb pthread regex search setjmp signal stdio stdlib termios time ucontext
  utmp utmpx wchar aio fenv fcntl ifaddrs mqueue poll sched semaphore spawn arpa/inet arpa/nameser net/if net/ethernet
  net/route netinet/in netinet/ip netinet/ip6 netinet/ip_icmp netinet/icmp6 netinet/tcp netinet/udp sys/acct sys/epoll
  sys/inotify sys/msg sys/procfs sys/resource sys/sem sys/shm sys/socket sys/stat sys/statvfs sys/sysinfo sys/timex
  sys/un sys/user sys/utsname`
    .split(/\s+/)
    .map((name) => `${name}.h`);

/** A typedef may have an alignment that its record lacks, which shows only in a record that holds it. */
function expectedLayouts(source: string, records: string[]) {
  const aliases = records.filter((spelling) => !spelling.includes(' '));
  const holders = aliases.map((name) => `struct holder_${name} { _Alignas(${name}) char c; }`);
  const layouts = clangLayouts(source, [...records, ...holders], ['-x', 'c']);
  for (const name of aliases) layouts.get(name)!.align = layouts.get(`holder_${name}`)!.align;
  return layouts;
}

/** What we say of the size and place of every member at any depth, which covers the records that have no name. */
function assertions(spelling: string, type: FixedType, path = '', start = 0): string[] {
  if (type.kind === 'array') return assertions(spelling, type.element, `${path}[0]`, start);
  if (type.kind !== 'record') return [];
  return membersOf(type).flatMap((member) => {
    if (member.bits) return [];
    const [name, offset] = [path ? `${path}.${member.name}` : member.name, start + member.offset];
    const size = member.type.size > 0 ? ` && sizeof(((${spelling} *)0)->${name}) == ${member.type.size}` : '';
    const claim = `_Static_assert(__builtin_offsetof(${spelling}, ${name}) == ${offset}${size}, "");`;
    return [claim, ...assertions(spelling, member.type, name, offset)];
  });
}

/** How each record of `headers` and their includes compares with clang's. One that any batch faults stays faulted. */
function compare(headers: string[]) {
  const { batches, broken } = batchHeaders(headers);
  const options = { path: '/batch.c', abi: abiOfMachine('linux', process.arch), includePaths: systemIncludePaths() };
  const seen = new Set<string>();
  const refused = new Map<string, string>();
  const wrong = new Map<string, object>();
  for (const { source, records } of batches) {
    const header = readHeader(options, diskFiles({ [options.path]: source }));
    const layouts = expectedLayouts(source, records);
    const claims: string[][] = [];
    for (const spelling of records) {
      seen.add(spelling);
      const expected = layouts.get(spelling.replace(/^\w+ /, ''));
      try {
        const record = asCompiled(header.resolve(spelling)) as RecordType;
        const actual = figuresOf(record);
        claims.push(assertions(spelling, record));
        if (!isDeepStrictEqual(actual, expected)) wrong.set(spelling, { actual, expected });
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        refused.set(spelling, error.message);
      }
    }
    // A member's name may later have been defined as a macro, as glibc does with si_pid.
    const names = new Set(claims.join().match(/(?<=->|\.|, )[a-z_]\w*/gi));
    const checked = clang([source, ...[...names].map((name) => `#undef ${name}`), ...claims.flat()].join('\n'), []);
    assert.equal(checked.status, 0, checked.stderr.slice(0, 2000));
  }
  const counts = `${seen.size} records, ${refused.size} refused, ${wrong.size} wrong`;
  console.log(`      ${headers.length - broken.length} of ${headers.length} headers compile: ${counts}`);
  for (const reason of refused.values()) console.log(`      ${reason}`);
  return { total: seen.size, refused: [...refused.values()], wrong: Object.fromEntries(wrong) };
}

function assertAgreement(headers: string[], leastRecords: number) {
  const { total, refused, wrong } = compare(headers);
  assert.deepEqual(wrong, {});
  assert.ok(refused.length <= total * 0.005, refused.join('\n'));
  assert.ok(total >= leastRecords, `Only ${total} records were compared.`);
}

describe("the system's headers, against clang", () => {
  it('lays out the records of linux/*.h', () => {
    const names = readdirSync('/usr/include/linux').filter((name) => name.endsWith('.h'));
    assertAgreement(
      names.map((name) => `linux/${name}`),
      2000,
    );
  });
  it('lays out the records of the C library', () => assertAgreement(LIBC, 200));
});
