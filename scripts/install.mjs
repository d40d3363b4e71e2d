import { script } from './setup/commands.mjs';
import { ensureDependencies } from './setup/dependencies.mjs';

await script(ensureDependencies);
