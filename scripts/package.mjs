import { script } from './setup/commands.mjs';
import { ensureDependencies } from './setup/dependencies.mjs';
import { packageVsix } from './setup/vsix.mjs';

await script(() => {
  ensureDependencies();
  packageVsix();
});
