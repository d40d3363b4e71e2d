import type { FileHandle } from 'node:fs/promises';
import { InputError } from '../../../core/errors';

/** `length` bytes from `start`, or fewer where the file ends. */
export async function readAt(file: FileHandle, start: number, length: number): Promise<Buffer> {
  const bytes = Buffer.alloc(length);
  let done = 0;
  while (done < length) {
    const { bytesRead } = await file.read(bytes, done, length - done, start + done);
    if (bytesRead === 0) break;
    done += bytesRead;
  }
  return bytes.subarray(0, done);
}

export async function writeAt(file: FileHandle, start: number, bytes: Uint8Array): Promise<void> {
  for (let done = 0; done < bytes.length;) {
    const { bytesWritten } = await file.write(bytes, done, bytes.length - done, start + done);
    if (bytesWritten <= 0) throw new InputError('The file accepts no more bytes.');
    done += bytesWritten;
  }
}
