import { execFile } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { onTestFinished, test } from 'vitest';
import { findRedis, startRedis } from '../../../../packages/redis/test/support/redis-server.ts';
import { ROOT } from '../../../../scripts/workspace.ts';

const folder = fileURLToPath(new URL('../../released/programs/', import.meta.url));
const programs = readdirSync(folder).filter((file) => file.endsWith('.ts') && file !== 'redis.ts');

/** Each program makes its own assertions, and must end by itself. */
function run(file, env = {}) {
  const options = { cwd: ROOT, env: { ...process.env, ...env }, timeout: 25_000 };
  return promisify(execFile)(process.execPath, ['--import', 'tsx', folder + file], options);
}

test.each(programs)('the released program %s runs', (file) => run(file));

test.runIf(findRedis())('the released program redis.ts runs', async () => {
  const server = await startRedis();
  onTestFinished(server.stop);
  await run('redis.ts', { REDIS_PORT: `${server.port}` });
});
