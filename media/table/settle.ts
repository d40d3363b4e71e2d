import { effect } from '@preact/signals';

/** Where records vary in size, their places are known only once some bytes have arrived. */
export const PENDING = Symbol('pending');

/** Calls `use` with what `read` gives: at once, or as soon as the signals that it reads let it give something. */
export function whenSettled<Value>(read: () => Value | typeof PENDING, use: (value: Value) => void): void {
  const now = read();
  if (now !== PENDING) return use(now);
  let done = false;
  const stop = effect(() => {
    const value = done ? PENDING : read();
    if (value === PENDING) return;
    done = true;
    queueMicrotask(() => {
      stop();
      use(value);
    });
  });
}
