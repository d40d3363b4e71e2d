import { ensureKernels } from '../scripts/setup/kernels.mjs';

// Mocha loads this before the tests, so that it can be run without a build.
await ensureKernels();
