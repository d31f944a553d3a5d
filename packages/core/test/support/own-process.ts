import { execFile } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import { expect } from 'vitest';

const library = buildSync({
  entryPoints: [fileURLToPath(new URL('../../src/index.ts', import.meta.url))],
  bundle: true,
  globalName: 'core',
  target: 'es2022',
  write: false,
}).outputFiles[0].text;

const prelude = `
  const { createValveFetch, fetchRetry, listValves, valveFetch } = core;
  const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
  async function heapMb() {
    for (let round = 0; round < 4; round++) await sleep(20).then(gc);
    return process.memoryUsage().heapUsed / 1e6;
  }`;

/** Runs a program in a process of its own, which must exit by itself with no warning. Returns the JSON that it prints. */
export async function run(program, before = '') {
  const { error, stdout, stderr } = await new Promise((resolve) => {
    const args = ['--expose-gc', '--input-type=module'];
    const child = execFile(process.execPath, args, { timeout: 100_000 }, (error, stdout, stderr) =>
      resolve({ error, stdout, stderr }),
    );
    child.stdin.end([before, library, prelude, program].join(';\n'));
  });
  expect({ error, stderr }).toEqual({ error: null, stderr: '' });
  return JSON.parse(stdout);
}
