import { HEX, hexText } from './byte-text';

export interface CopyForm {
  readonly id: string;
  readonly title: string;
  /** `start` is the offset of the first byte in its file. */
  readonly text: (bytes: Uint8Array, start: number) => string;
}

const ROW = 16;
const LITERALS = HEX.map((hex) => `0x${hex},`);
const LOWER_HEX = HEX.map((hex) => hex.toLowerCase());
const isPrintable = (byte: number) => byte >= 0x20 && byte < 0x7f;
const DUMP_GLYPHS = HEX.map((_, byte) => (isPrintable(byte) ? String.fromCharCode(byte) : '.'));
const PYTHON_CHARACTERS = HEX.map((_, byte) =>
  isPrintable(byte) ? String.fromCharCode(byte).replace(/["\\]/, '\\$&') : `\\x${LOWER_HEX[byte]}`,
);

function rowsOf(bytes: Uint8Array, length: number, text: (row: Uint8Array, at: number) => string): string[] {
  const rows = [];
  for (let at = 0; at < bytes.length; at += length) rows.push(text(bytes.subarray(at, at + length), at));
  return rows;
}

function spell(bytes: Uint8Array, spellings: readonly string[], between = ''): string {
  return Array.from(bytes, (byte) => spellings[byte]).join(between);
}

const literalRows = (bytes: Uint8Array) => rowsOf(bytes, ROW, (row) => `    ${spell(row, LITERALS, ' ')}\n`).join('');

/** As `xxd -g 1` prints it, so that `xxd -r` reads it back. */
function dump(bytes: Uint8Array, start: number): string {
  return rowsOf(bytes, ROW, (row, at) => {
    const offset = (start + at).toString(16).padStart(8, '0');
    return `${offset}: ${spell(row, LOWER_HEX, ' ').padEnd(3 * ROW)} ${spell(row, DUMP_GLYPHS)}\n`;
  }).join('');
}

/** Parts of a multiple of 3 bytes need no padding between them. */
const base64 = (bytes: Uint8Array) => rowsOf(bytes, 3 * 1024, (row) => btoa(String.fromCharCode(...row))).join('');

function python(bytes: Uint8Array): string {
  const rows = rowsOf(bytes, ROW, (row) => `b"${spell(row, PYTHON_CHARACTERS)}"`);
  return rows.length > 1 ? `(\n    ${rows.join('\n    ')}\n)` : (rows.at(0) ?? 'b""');
}

/** The forms in which "Copy As" puts bytes on the clipboard. */
export const COPY_FORMS = [
  { id: 'hex', title: 'Hex', text: hexText },
  { id: 'dump', title: 'Hex Dump', text: dump },
  { id: 'base64', title: 'Base64', text: base64 },
  {
    id: 'c',
    title: 'C Array',
    text: (bytes) => `const unsigned char data[${bytes.length}] = {\n${literalRows(bytes)}};\n`,
  },
  { id: 'python', title: 'Python Bytes', text: python },
  {
    id: 'rust',
    title: 'Rust Array',
    text: (bytes) => `const DATA: [u8; ${bytes.length}] = [\n${literalRows(bytes)}];\n`,
  },
  { id: 'json', title: 'JSON Array', text: (bytes) => `[${bytes.join(', ')}]` },
] as const satisfies readonly CopyForm[];

export type CopyFormId = (typeof COPY_FORMS)[number]['id'];
