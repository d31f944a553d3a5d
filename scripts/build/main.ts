// Builds each package into its `dist`, then the root package from those.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { folderOf, PACKAGES, ROOT, run } from '../workspace.ts';
import { assembleRoot } from './all-in-one.ts';

// `prepare` is how a git install gets built, and npm runs it twice. It also follows each install of the workspace,
// which works from source and needs no build.
const { npm_lifecycle_event: event, npm_config_user_agent: agent } = process.env;
if (event === 'prepare' && (agent?.startsWith('pnpm') || existsSync(join(ROOT, 'dist')))) process.exit();

const tsdown = createRequire(import.meta.url).resolve('tsdown/run');
await Promise.all(PACKAGES.map((name) => run(folderOf(name), process.execPath, tsdown, '--fail-on-warn')));
await assembleRoot();
console.log(`Built ${PACKAGES.join(', ')} and the root package.`);
