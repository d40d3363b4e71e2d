import { formatSize } from './wording';

/** A job that ends sooner shows no progress, which would only flash. */
export const QUIET_MS = 500;

/** `1 GiB of 4 GiB, 512 MiB/s, 6 s left`, for `done` of `total` bytes after `elapsedMs`. */
export function progressText(done: number, total: number, elapsedMs: number): string {
  const amount = `${formatSize(done)} of ${formatSize(total)}`;
  if (done === 0 || elapsedMs <= 0) return amount;
  const perSecond = (1000 * done) / elapsedMs;
  // With every byte read, what remains is the wait for the disk.
  const left = done >= total ? 'finishing' : `${durationText((total - done) / perSecond)} left`;
  return `${amount}, ${formatSize(Math.round(perSecond))}/s, ${left}`;
}

function durationText(exactSeconds: number): string {
  const seconds = Math.ceil(exactSeconds);
  if (seconds < 100) return `${seconds} s`;
  const minutes = Math.round(seconds / 60);
  return minutes < 60 ? `${minutes} min` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}
