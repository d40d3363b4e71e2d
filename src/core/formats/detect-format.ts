import { plural } from '../wording';
import { hasText, unsignedAt, type FormatReading, type FormatRefusal } from './format';
import { MAX_NPY_HEADER, readNpy } from './npy';

/** How many of a file's first bytes `detectFormat` wants. */
export const FORMAT_PROBE_BYTES = MAX_NPY_HEADER + 12;

interface Probe {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly size: number;
}

interface Format {
  readonly format: string;
  readonly layout: string;
  recognise(file: Probe): Pick<FormatReading, 'spelling' | 'order' | 'reason'> | false;
}

const BMP_HEADER_SIZES = [12, 40, 52, 56, 64, 108, 124];
const STL = { countAt: 80, start: 84, triangle: 50 };
const ZIP = { flagsAt: 6, hasDescriptor: 8, endRecord: 22 };

/** The formats whose layouts are in `layouts/`. */
export const FORMATS: readonly Format[] = [
  {
    format: 'WAV audio',
    layout: 'wav.h',
    recognise: ({ bytes }) =>
      hasText(bytes, 0, 'RIFF') &&
      hasText(bytes, 8, 'WAVE') && { spelling: 'Wav', order: 'little', reason: 'it starts with RIFF and WAVE' },
  },
  {
    format: 'BMP image',
    layout: 'bmp.h',
    recognise: ({ bytes }) =>
      hasText(bytes, 0, 'BM') &&
      BMP_HEADER_SIZES.includes(unsignedAt(bytes, 14, 4) ?? 0) && {
        spelling: 'Bmp',
        order: 'little',
        reason: 'it starts with BM and a bitmap header',
      },
  },
  {
    format: 'PNG image',
    layout: 'png.h',
    recognise: ({ bytes }) =>
      hasText(bytes, 0, '\x89PNG\r\n\x1a\n') && {
        spelling: 'Png',
        order: 'big',
        reason: 'it starts with the PNG signature',
      },
  },
  {
    format: 'ELF file',
    layout: 'elf.h',
    recognise({ bytes }) {
      const [wordSize, data] = bytes.subarray(4, 6);
      if (!hasText(bytes, 0, '\x7fELF') || ![1, 2].includes(wordSize) || ![1, 2].includes(data)) return false;
      const [bits, order] = [32 * wordSize, data === 1 ? 'little' : 'big'] as const;
      return {
        spelling: `Elf${bits}`,
        order,
        reason: `it starts with the signature of ${bits}-bit ${order}-endian ELF`,
      };
    },
  },
  {
    format: 'ZIP archive',
    layout: 'zip.h',
    recognise({ bytes, size }) {
      const hasFiles = hasText(bytes, 0, 'PK\x03\x04');
      if (!hasFiles && !hasText(bytes, 0, 'PK\x05\x06')) return false;
      // Such an archive has its sizes only in the directory at its end.
      const streamed = hasFiles && bytes[ZIP.flagsAt] & ZIP.hasDescriptor && size >= ZIP.endRecord;
      const spelling = streamed ? `ZipFromEnd<${size - ZIP.endRecord}>` : 'Zip';
      return { spelling, order: 'little', reason: 'it starts with a ZIP signature' };
    },
  },
  {
    format: 'binary STL',
    layout: 'stl.h',
    recognise({ name, bytes, size }) {
      const count = unsignedAt(bytes, STL.countAt, 4);
      if (!/\.stl$/i.test(name) || count === undefined) return false;
      const fits = size === STL.start + STL.triangle * count;
      // The text form starts with this word, but so do the headers of some binary files.
      if (!fits && /^\s*solid/i.test(new TextDecoder().decode(bytes.subarray(0, STL.countAt)))) return false;
      const reason = `its name ends in .stl${fits ? `, and its size is that of ${plural(count, 'triangle')}` : ''}`;
      return { spelling: 'Stl', order: 'little', reason };
    },
  },
];

/** What a file is, by its magic number or, for a format that has none, its name. */
export function detectFormat(name: string, bytes: Uint8Array, size: number): FormatReading | FormatRefusal | undefined {
  for (const row of FORMATS) {
    const found = row.recognise({ name, bytes, size });
    if (found) return { format: row.format, layout: row.layout, ...found, start: 0, count: 1, automatic: false };
  }
  return readNpy(bytes, size);
}
