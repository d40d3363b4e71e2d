import type { Field, RecordType } from '../../src/core/types/type';

/**
 * A class's size and alignment, then every base, vtable pointer and member inside it, at any depth, as `path@bit`.
 * Arrays and the types of the standard library are not opened.
 */
export type Outline = string[];

const isLibrary = (type: string) => /^(struct |class )?std::/.test(type);
const baseName = (type: string) => `<${type.replace(/^(struct|class) |<.*/g, '')}>`;

export function outlineOf(record: RecordType): Outline {
  return [`size ${record.size}, align ${record.align}`, ...partsOf(record, '', 0).sort()];
}

function partsOf(record: RecordType, path: string, start: number): string[] {
  const part = ({ type, offset, bits }: Field, name: string) => {
    const at = start + (bits?.offset ?? offset * 8);
    const inside = type.kind === 'record' && !isLibrary(type.name) ? partsOf(type, `${path}/${name}`, at) : [];
    return [...(name ? [`${path}/${name}@${at}${bits ? `:${bits.width}` : ''}`] : []), ...inside];
  };
  return [
    ...(record.vtablePointer ? part(record.vtablePointer, 'vtable') : []),
    ...record.bases.flatMap((base) => part(base, baseName(base.name))),
    ...record.fields.flatMap((field) => part(field, field.name)),
  ];
}

/** The name and the outline of the class in one of clang's dumps. */
export function outlineOfDump(dump: string): [string, Outline] {
  const [title, ...lines] = dump.replaceAll(' (empty)', '').split('\n');
  const parts: string[] = [];
  const path: string[] = [];
  let hiddenBelow = Infinity;
  for (const line of lines) {
    const match = /^ *(\d+)(?::(\d*)-(\d*))? \|( +)(.*)$/.exec(line);
    if (!match || match[4].length > hiddenBelow) continue;
    const [, byte, first, last, indent, text] = match;
    hiddenBelow = isLibrary(text) ? indent.length : Infinity;
    const base = /^(.*) \((primary )?base\)$/.exec(text);
    const name = base ? baseName(base[1]) : /vf?table pointer\)$/.test(text) ? 'vtable' : /\w*$/.exec(text)![0];
    path.splice((indent.length - 3) / 2, Infinity, name);
    const place = first ? `${+byte * 8 + +first}:${+last - +first + 1}` : `${+byte * 8}`;
    if (name) parts.push(`/${path.join('/')}@${place}`);
  }
  const [, size, align] = /\[sizeof=(\d+),(?: dsize=\d+,)? align=(\d+)/.exec(dump)!;
  return [title.replace(/^.*\| \w+ /, ''), [`size ${size}, align ${align}`, ...parts.sort()]];
}
