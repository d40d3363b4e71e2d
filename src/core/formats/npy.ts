import { InputError } from '../errors';
import { formatCount, formatSize } from '../wording';
import { hasText, unsignedAt, type FormatReading, type FormatRefusal } from './format';
import { brackets, dimensionsOf, DtypeSpeller, repeated } from './npy-dtype';
import { parseLiteral } from './python-literal';

/** In bytes. numpy itself refuses more than 10,000 unless it is told to trust the file. */
export const MAX_NPY_HEADER = 2 ** 16;

const FORMAT = 'NumPy array';
const LENGTH_AT = 8;

/** By major version: the bytes of the header's length, and its encoding. */
const VERSIONS: Partial<Record<number, { lengthSize: number; encoding: string }>> = {
  1: { lengthSize: 2, encoding: 'latin1' },
  2: { lengthSize: 4, encoding: 'latin1' },
  3: { lengthSize: 4, encoding: 'utf-8' },
};

/** The array of a .npy file, as elements of its slowest dimension. Nothing for any other file. */
export function readNpy(bytes: Uint8Array, size: number): FormatReading | FormatRefusal | undefined {
  if (!hasText(bytes, 0, '\x93NUMPY')) return undefined;
  try {
    return readArray(bytes, size);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { format: FORMAT, refusal: `This .npy file cannot be shown as an array: ${error.message}.` };
  }
}

function readArray(bytes: Uint8Array, size: number): FormatReading {
  const { text, start } = headerOf(bytes);
  const header = parseLiteral(text);
  const fortran = header instanceof Map ? header.get('fortran_order') : undefined;
  if (!(header instanceof Map) || typeof fortran !== 'boolean') throw new InputError('its header has no fortran_order');
  const shape = dimensionsOf(header.get('shape'));
  const speller = new DtypeSpeller();
  const descr = header.get('descr');
  const [stated = 1, ...inner] = fortran ? shape.toReversed() : shape;
  const element = repeated(speller.spell(descr, 'Element'), inner);
  if (stated * element.size === 0) throw new InputError('it is empty');
  const count = Math.min(stated, Math.floor((size - start) / element.size));
  if (count < 1) throw new InputError('the file ends before its first row does');
  const columnMajor = fortran && shape.length > 1;
  const facts = [
    `its header says ${typeof descr === 'string' ? descr : 'records'}, shape (${shape.join(', ')})`,
    columnMajor && 'in Fortran order, so the indices are reversed here',
    count < stated && `but the file ends after ${formatCount(count)} of ${formatCount(stated)} rows`,
  ];
  return {
    format: FORMAT,
    reason: facts.filter(Boolean).join(', '),
    spelling: element.base + brackets(element.dimensions),
    order: speller.order ?? 'little',
    start,
    count,
    shape,
    columnMajor,
    automatic: true,
  };
}

function headerOf(bytes: Uint8Array): { text: string; start: number } {
  const cut = new InputError('the file ends inside its header');
  if (bytes.length < LENGTH_AT) throw cut;
  const [major, minor] = bytes.subarray(6, LENGTH_AT);
  const version = minor === 0 ? VERSIONS[major] : undefined;
  if (!version) throw new InputError(`it has version ${major}.${minor}, and only 1.0, 2.0 and 3.0 are known`);
  const textAt = LENGTH_AT + version.lengthSize;
  const length = unsignedAt(bytes, LENGTH_AT, version.lengthSize) ?? 0;
  if (length > MAX_NPY_HEADER) throw new InputError(`its header is over the limit of ${formatSize(MAX_NPY_HEADER)}`);
  const start = textAt + length;
  if (start > bytes.length) throw cut;
  return { text: new TextDecoder(version.encoding).decode(bytes.subarray(textAt, start)), start };
}
