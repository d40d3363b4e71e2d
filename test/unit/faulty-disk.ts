import fs from 'node:fs';
import { promisify } from 'node:util';

/**
 * Runs `work` while `fault(step, name)` sees every call that changes the disk, before it is made. If it gives an error
 * code, the call fails with it; a write first writes half of its bytes, as on a disk that fills. `KILL` ends the process.
 * Gives the names of the calls, and the result or the error.
 */
export async function withFaults(fault, work) {
  const probe = await fs.promises.open(process.execPath);
  await probe.close();
  const handle = Object.getPrototypeOf(probe);
  const calls = {
    write: [fs, 'write'],
    sync: [fs, 'fsync'],
    mode: [fs, 'fchmod'],
    rename: [fs.promises, 'rename'],
    remove: [fs.promises, 'rm'],
    'handle write': [handle, 'write'],
    'folder sync': [handle, 'sync'],
    truncate: [handle, 'truncate'],
  };
  const steps = [];
  // A slow machine makes a journal renew its time and sync more often. Those syncs are no steps, so that runs agree.
  const { utimes } = handle;
  const renewed = new Set();
  handle.utimes = function (...args) {
    renewed.add(this.fd);
    return utimes.apply(this, args);
  };
  const restores = Object.entries(calls).map(([call, [owner, key]]) => {
    const real = owner[key];
    const isCallback = owner === fs;
    const attempt = async function (...args) {
      const name = call.replace('handle ', '');
      const code = !(name === 'sync' && renewed.delete(args[0])) && (await fault(steps.push(name) - 1, name));
      const run = () => (isCallback ? promisify(real) : real).apply(this, args);
      if (!code) return run();
      if (name === 'write') {
        args[isCallback ? 3 : 2] >>= 1;
        await run();
      }
      if (code === 'KILL') process.kill(process.pid, 'SIGKILL');
      throw Object.assign(new Error(code), { code, syscall: key });
    };
    owner[key] = isCallback ? Object.assign(real.bind(fs), { [promisify.custom]: attempt }) : attempt;
    return () => (owner[key] = real);
  });
  try {
    return { steps, result: await work() };
  } catch (error) {
    return { steps, error };
  } finally {
    handle.utimes = utimes;
    restores.forEach((restore) => restore());
  }
}
