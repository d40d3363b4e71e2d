import { BadText, HexReader } from '../../text/hex-input';
import { quote } from '../../types/encode';
import { plural } from '../../wording';
import type { Source } from './source';

export async function readHex(source: Source): Promise<void> {
  const reader = new HexReader();
  for await (const block of source.input.blocks()) await source.emit([reader.read(block.text(), block.start)]);
}

/** Each byte's most significant bit comes first. */
export async function readBitString(source: Source): Promise<void> {
  let [byte, count, byteStart] = [0, 0, 0];
  for await (const block of source.input.blocks()) {
    const text = block.text();
    const bytes = new Uint8Array((text.length >> 3) + 1);
    let length = 0;
    for (const { 0: word, index } of text.matchAll(/(?:#|\/\/).*|[^\s,;_'#]+/g)) {
      if (/^(?:#|\/\/)/.test(word)) continue;
      const first = /^0b./i.test(word) ? 2 : 0;
      if (first && (word.length - first) % 4 !== 0) {
        throw new BadText(
          block.start + index,
          `${quote(word)} is not whole bytes. To read it as a number, use --format numbers`,
        );
      }
      for (let i = first; i < word.length; i++) {
        const bit = word.charCodeAt(i) - 0x30;
        if (bit !== 0 && bit !== 1)
          throw new BadText(block.start + index + i, `${quote(word[i])} in ${quote(word)} is not a bit (0 or 1)`);
        if (count === 0) byteStart = block.start + index + i;
        byte = (byte << 1) | bit;
        if (++count === 8) [bytes[length++], byte, count] = [byte, 0, 0];
      }
    }
    await source.emit([bytes.subarray(0, length)]);
  }
  if (count > 0) throw new BadText(byteStart, `the last byte has ${plural(count, 'bit')}, and needs 8`);
}
