import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, fsyncSync, openSync, rmSync, writeFileSync } from 'node:fs';

export const MiB = 2 ** 20;

/** Random bytes, no two mebibytes alike, synced. */
export function writeInput(path: string, size: number) {
  const block = randomBytes(MiB);
  const fd = openSync(path, 'w');
  for (let at = 0; at < size; at += MiB) {
    block.writeDoubleLE(at);
    writeFileSync(fd, block);
  }
  fsyncSync(fd);
  closeSync(fd);
}

/** So that a run pays for none of the last one's work. */
export function clearOutput(path: string) {
  rmSync(path, { force: true });
  execFileSync('sync');
}

export const ddCommand = (input: string, output: string) => [
  'dd',
  `if=${input}`,
  `of=${output}`,
  'bs=1M',
  'conv=fsync',
];
export const DD = 'dd bs=1M conv=fsync';
