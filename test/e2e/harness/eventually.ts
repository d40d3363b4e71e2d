import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';

/** How long anything may take before a test fails. Generous, since a passing test never waits it out. */
export const PATIENCE_MS = Number(process.env.BINLENS_PATIENCE_MS ?? 30_000);

/** Repeats `attempt` until it no longer throws, and returns its result. */
export async function eventually<T>(attempt: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await pause(20);
    }
  }
}

/** Waits until `read` gives a value that equals `expected`, or a text that matches it. */
export function becomes(read: () => unknown, expected: unknown) {
  return eventually(async () => {
    const actual = await read();
    if (expected instanceof RegExp) assert.match(String(actual), expected);
    else assert.deepEqual(actual, expected);
  });
}
