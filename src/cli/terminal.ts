import { explainFileError } from '../node/file-errors';

/** Text from a header or a file name, without the control characters that a terminal would obey. */
export function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** One line on the standard error. */
export function note(message: string): void {
  console.error('%s', `binlens: ${printable(message.trim().replace(/\s*\n\s*/g, ' '))}`);
}

/** Rejects if the text could not be written, so that a full disk is never a success. */
export async function print(text: string): Promise<void> {
  try {
    await new Promise<void>((resolve, reject) => {
      process.stdout.once('error', reject).write(text, (error) => (error ? reject(error) : resolve()));
    });
  } catch (error) {
    throw explainFileError('write', 'to the standard output', error);
  }
}
