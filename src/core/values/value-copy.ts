import { lengthOf, type Range } from '../bytes/range';
import { InputError } from '../errors';
import { jsonNumber, jsonOpaque, jsonText, numberText } from '../text/leaf-text';
import { viewOf } from '../types/codec';
import { formatCount, formatSize } from '../wording';
import { stopText } from './stop';
import { stringOf, valueText, varintOf, type TextStyle } from './value-text';
import { childAt, childCount, type ValueNode } from './value-tree';

export const MAX_COPY_BYTES = 2 ** 20;
const MAX_COPY_VALUES = 200_000;

/** The bytes if they are at hand. */
type Peek = (range: Range) => Uint8Array | undefined;

/** A value and all inside it, as indented text or as JSON. Undefined until all of its bytes are at hand. */
export function copyOf(root: ValueNode, form: 'text' | 'json', peek: Peek, style: TextStyle = {}): string | undefined {
  const name = root.path || root.type.name;
  let [values, bytesRead, complete] = [0, 0, true];

  function write(node: ValueNode, indent: string): string {
    const isLeaf = node.text !== undefined || stringOf(node, new Uint8Array()) !== undefined || !hasMembers(node);
    bytesRead += isLeaf ? lengthOf(node.range) : 0;
    if (++values > MAX_COPY_VALUES || Math.max(bytesRead, lengthOf(node.range)) > MAX_COPY_BYTES) {
      const limit = `${formatSize(MAX_COPY_BYTES)} or ${formatCount(MAX_COPY_VALUES)} values`;
      throw new InputError(`Nothing was copied: ${name} is over the limit of ${limit}. Export takes any size.`);
    }
    if (node.stop) throw new InputError(`Nothing was copied. ${stopText(node.stop)}`);
    const bytes = isLeaf ? peek(node.range) : undefined;
    if (node.pending || (isLeaf && !bytes)) complete = false;
    if (isLeaf)
      return !bytes || node.pending ? '' : form === 'json' ? leafJson(node, bytes) : valueText(node, bytes, style).text;

    const inner = `${indent}  `;
    const children = Array.from({ length: childCount(node) }, (_, i) => childAt(node, i));
    if (form === 'text')
      return children.map((child) => `\n${inner}${child.name}:${spaced(write(child, inner))}`).join('');
    const isList = node.type.kind === 'array' || node.type.kind === 'run';
    const items = children.map((child) => (isList ? '' : `${JSON.stringify(child.name)}: `) + write(child, inner));
    const flat = items.length === 0 || (isList && !items.some((item) => item.includes('\n')));
    const body = flat ? items.join(', ') : `\n${inner}${items.join(`,\n${inner}`)}\n${indent}`;
    return isList ? `[${body}]` : `{${body}}`;
  }

  const text = write(root, '');
  return !complete ? undefined : form === 'text' ? `${name}:${spaced(text)}` : text;
}

const spaced = (text: string) => (text.startsWith('\n') ? text : ` ${text}`);

function hasMembers({ type }: ValueNode): boolean {
  return type.kind === 'array' || type.kind === 'run' || type.kind === 'record' || type.kind === 'stream';
}

function leafJson(node: ValueNode, bytes: Uint8Array): string {
  const { type, order } = node;
  if (type.kind === 'varint') return String(varintOf(bytes, type.signed));
  if (type.kind === 'opaque') return jsonOpaque(bytes, type);
  if (type.kind === 'scalar') return jsonNumber(numberText(viewOf(bytes), 0, type, order, node.bits), type);
  const string = stringOf(node, bytes)!;
  const element = type.kind === 'array' && type.element.kind === 'scalar' ? type.element : undefined;
  return jsonText(string.bytes, { unit: string.unit, order, endsAtNul: !node.text }, element);
}
