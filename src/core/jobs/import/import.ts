import { BufferedWriter } from '../../bytes/buffered-writer';
import { HeadSink } from '../../bytes/sink';
import type { Snapshot } from '../../bytes/snapshot';
import { InputError } from '../../errors';
import { BadText } from '../../text/hex-input';
import { isText, scalarType } from '../../types/scalars';
import type { Type } from '../../types/type';
import { isVariable } from '../../types/variable';
import { formatCount, plural } from '../../wording';
import { withPrefix } from '../export/prefix';
import type { JobContext } from '../job';
import { chooseFormat } from './choose-format';
import { ElementEncoder } from './encode-element';
import type { ImportFormat, ImportOptions, ImportResult } from './import-options';
import { NumberStyle } from './number-style';
import { readBitString, readHex } from './read-bytes';
import { readCsv } from './read-csv';
import { readJsonLines } from './read-json';
import { readNumbers } from './read-numbers';
import type { Source } from './source';
import { TextInput } from './text-input';

interface Reader {
  read(source: Source): Promise<void>;
  /** The text spells bytes, whatever the type. */
  readonly ofBytes?: boolean;
  /** An array of more numbers than this is read as those numbers, one at a time. */
  readonly longestArray: number;
}

const READERS: Record<ImportFormat, Reader> = {
  numbers: { read: readNumbers, longestArray: 0 },
  csv: { read: readCsv, longestArray: 1000 },
  jsonl: { read: readJsonLines, longestArray: Infinity },
  hex: { read: readHex, ofBytes: true, longestArray: 0 },
  bits: { read: readBitString, ofBytes: true, longestArray: 0 },
};
const FLUSH_BYTES = 256 * 1024;
const MOST_NOTES = 10;

/** Writes the bytes that a text spells. The caller finishes the writer, or aborts it if this throws. */
export async function runImport(
  options: ImportOptions,
  text: Snapshot,
  writer: BufferedWriter,
  context: JobContext,
): Promise<ImportResult> {
  const { delimiter, decimal, prefix, order } = options;
  if (delimiter !== undefined && !/^[\t -~]$/.test(delimiter.replace(/[\w"#.+-]/, ''))) {
    throw new InputError(`"${delimiter}" cannot be the delimiter. Give one character, such as , ; | or a tab.`);
  }
  const input = await TextInput.open(text, options, context);
  const format = chooseFormat(options, input.sample);
  if (format === 'numbers' && delimiter === ',' && decimal === 'comma') {
    throw new InputError('In a list of numbers, a comma cannot be both the delimiter and the decimal mark.');
  }
  const convert = (to: BufferedWriter) => convertText(options, format, input, to);
  const start = writer.position;
  try {
    // What has gone down a pipe cannot be taken back, so all of the text is checked first. A prefix does that anyway.
    if (!writer.seekable && !prefix) await convert(new BufferedWriter(new HeadSink(0)));
    const result = await withPrefix(writer, prefix, order, convert);
    return { ...result, format, bytes: writer.position - start };
  } catch (error) {
    if (!(error instanceof BadText)) throw error;
    throw new InputError(`${await input.placeOf(error.offset)}: ${error.message}. Nothing was written.`);
  }
}

/** For a short text, such as values that a user has typed. */
export async function importToBytes(options: ImportOptions, text: Snapshot, context: JobContext): Promise<Uint8Array> {
  let bytes = new Uint8Array(0);
  const writer = new BufferedWriter(
    {
      seekable: true,
      write(part, position) {
        if (position + part.length > bytes.length) {
          const old = bytes;
          (bytes = new Uint8Array(2 * position + part.length)).set(old);
        }
        bytes.set(part, position);
        return Promise.resolve(part.length);
      },
      commit: () => Promise.resolve(),
      abort: () => Promise.resolve(),
    },
    FLUSH_BYTES,
  );
  const result = await runImport(options, text, writer, context);
  await writer.finish();
  return bytes.subarray(0, result.bytes);
}

async function convertText(
  options: ImportOptions,
  format: ImportFormat,
  input: TextInput,
  writer: BufferedWriter,
): Promise<Pick<ImportResult, 'elements' | 'notes'>> {
  const { name } = options;
  const reader = READERS[format];
  if (!options.type && !reader.ofBytes)
    throw new InputError(`Say what the values of ${name} are with --type, such as u32, f64 or a struct.`);
  const element = options.type ?? scalarType('u8');
  if (reader.ofBytes && isVariable(element))
    throw new InputError(`The ${format} format spells bytes, which ${element.name} cannot count. Leave --type out.`);
  if (!isVariable(element) && element.size === 0) throw new InputError(`${element.name} takes no bytes.`);
  const notes = new Set<string>();
  const source: Source = {
    input,
    options,
    type: partOf(element, reader.longestArray),
    style: new NumberStyle(options.decimal),
    note: (sentence) => void (notes.size < MOST_NOTES && notes.add(sentence)),
    async emit(batch) {
      for (const item of batch) {
        if (!(item instanceof Uint8Array)) encoder.add(item);
        else if (item.length < 1024) out.put(out.length, item);
        else {
          await flush();
          await writer.write(item);
        }
        if (out.length >= FLUSH_BYTES) await flush();
      }
    },
  };
  const encoder = new ElementEncoder(source);
  const { out } = encoder;
  const flush = async () => {
    await writer.write(out.bytes.subarray(0, out.length));
    out.clear();
  };
  const start = writer.position;
  await reader.read(source);
  await flush();

  const bytes = writer.position - start;
  const elements = isVariable(element) ? encoder.count : bytes / element.size;
  if (elements === 0) throw new InputError(`${name} holds no values. Nothing was written.`);
  if (!isVariable(element) && !Number.isInteger(elements)) {
    const [noun, size] = reader.ofBytes || isVariable(source.type) ? ['byte', 1] : ['value', source.type.size];
    const sizes = `${plural(bytes / size, noun)}, and each ${element.name} takes ${formatCount(element.size / size)}`;
    throw new InputError(`${name} holds ${sizes}. Nothing was written.`);
  }
  return { elements, notes: [...notes] };
}

function partOf(element: Type, longestArray: number): Type {
  let part = element;
  while (part.kind === 'array' && !isText(part)) part = part.element;
  return part.kind === 'scalar' && !isVariable(element) && element.size / part.size > longestArray ? part : element;
}
