import { readHeader } from '../../src/core/cpp/read-header';
import { readInteger } from '../../src/core/values/leaves';
import { Reader } from '../../src/core/values/reader';
import { stopText } from '../../src/core/values/stop';
import { valueText } from '../../src/core/values/value-text';
import { childAt, childCount, rootOf } from '../../src/core/values/value-tree';
import { diskFiles } from '../../src/node/header-files';

export function headerOf(text, { path = '/project/a.h', ...options } = {}) {
  return readHeader({ path, abi: 'x86_64-linux', ...options }, diskFiles({ [path]: text }));
}

/** Every element as plain data: structs as objects, text up to its NUL. Throws where reading stops. */
export function readValues(type, bytes, { start = 0, count = 1, order = 'little' } = {}) {
  const placement = { start, count, order };
  const source = { size: bytes.length, blockSize: 2 ** 24, peek: ({ start, end }) => bytes.subarray(start, end) };
  const reader = new Reader(source, placement);
  const plain = (node) => {
    const { type, range, text, stop, pending } = node;
    if (stop) throw new Error(stopText(stop));
    if (pending) throw new Error(`${node.path} is pending`);
    const own = Buffer.from(bytes.subarray((text ?? range).start, (text ?? range).end));
    if (type.kind === 'scalar' && /^[iu]/.test(type.scalar)) {
      return readInteger(reader, { ...type, order: node.order }, range.start, node.bits);
    }
    if (type.kind === 'string' || (type.element?.meaning === 'char' && type.element.size === 1)) {
      return own.toString().split('\0')[0];
    }
    if (['scalar', 'varint', 'opaque'].includes(type.kind)) return Number(valueText(node, own).text.split(' ')[0]);
    const children = Array.from({ length: childCount(node) }, (_, i) => childAt(node, i));
    if (type.kind === 'array' || type.kind === 'run') return children.map(plain);
    return Object.fromEntries(children.map((child) => [child.name, plain(child)]));
  };
  return plain(rootOf(type, placement, bytes.length, reader));
}
