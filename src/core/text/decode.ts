export interface DecodedText {
  /** Without a byte-order mark, and with every line end as LF. */
  readonly text: string;
  /** A label that `TextDecoder` knows. */
  readonly encoding: string;
}

const MARKS = [
  { encoding: 'utf-8', bytes: [0xef, 0xbb, 0xbf] },
  { encoding: 'utf-16le', bytes: [0xff, 0xfe] },
  { encoding: 'utf-16be', bytes: [0xfe, 0xff] },
];
const SAMPLE_BYTES = 4096;

/**
 * Decodes UTF-8 and UTF-16, with or without a byte-order mark. Other bytes are read in the first of the `legacy`
 * code pages in which they are valid, and failing that as Windows-1252.
 */
export function decodeText(bytes: Uint8Array, legacy: readonly string[] = []): DecodedText {
  const known = evidentEncoding(bytes)?.encoding;
  if (known) return decode(bytes, known, false);
  for (const encoding of ['utf-8', ...legacy]) {
    try {
      return decode(bytes, encoding, true);
    } catch (error) {
      // Invalid bytes are a TypeError; an unknown encoding is not.
      if (!(error instanceof TypeError)) throw error;
    }
  }
  return decode(bytes, 'windows-1252', false);
}

/** The encoding that the first bytes of a text show, and the length of its byte-order mark. */
export function evidentEncoding(bytes: Uint8Array): { encoding: string; markLength: number } | undefined {
  const marked = MARKS.find((mark) => mark.bytes.every((byte, index) => bytes[index] === byte));
  const encoding = marked?.encoding ?? unmarkedUtf16(bytes);
  return encoding ? { encoding, markLength: marked?.bytes.length ?? 0 } : undefined;
}

function decode(bytes: Uint8Array, encoding: string, fatal: boolean): DecodedText {
  const decoder = new TextDecoder(encoding, { fatal });
  // Unless it streams, Node reads Windows-1252 as Latin-1 in some versions.
  const text = decoder.decode(bytes, { stream: encoding !== 'utf-8' }) + decoder.decode();
  return { text: text.replace(/\r\n?/g, '\n'), encoding };
}

/** Code and numbers are largely ASCII, whose high bytes in UTF-16 are zero. Other encodings have no zeros. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = [0, 0];
  sample.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros;
  // One zero may be the end of a C string.
  if (Math.abs(even - odd) <= Math.max(1, sample.length / 16)) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}
