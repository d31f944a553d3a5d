import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { bundle } from '../../../support/bundle.ts';

/** A module's functions, called in another process. */
export type Worker<Module> = {
  [Name in keyof Module]: Module[Name] extends (...args: infer Args) => infer Result
    ? (...args: Args) => Promise<Awaited<Result>>
    : never;
} & { stop(): Promise<void> };

/**
 * Runs a module in a process of its own, one call at a time. It is bundled first: under the TypeScript loader, our
 * code would pay for instrumentation that the peers' does not.
 */
export async function startWorker<Module>(module: URL): Promise<Worker<Module>> {
  const entry = `
    import * as api from ${JSON.stringify(fileURLToPath(module))};
    process.on('message', async ([name, args]) => process.send([await api[name](...args)]));
    process.on('disconnect', () => process.exit());`;
  const folder = mkdtempSync(join(tmpdir(), 'valve-bench-'));
  const file = join(folder, 'worker.cjs');
  writeFileSync(file, await bundle(entry, { platform: 'node', format: 'cjs', minify: false }));
  const child = fork(file, { execArgv: ['--expose-gc'], serialization: 'advanced' });
  const exited = once(child, 'exit').finally(() => rmSync(folder, { recursive: true }));

  const call = (name: string, args: unknown[]): Promise<unknown> => {
    child.send([name, args]);
    const died = exited.then(([code]) => Promise.reject(new Error(`The worker exited with ${code} in ${name}()`)));
    return Promise.race([once(child, 'message').then(([[result]]) => result), died]);
  };
  const stop = async (): Promise<void> => {
    child.disconnect();
    await exited;
  };
  // `then` is left undefined, so that the proxy can be awaited.
  return new Proxy({ stop, then: undefined } as Record<string, unknown>, {
    get: (own, name: string) => (name in own ? own[name] : (...args: unknown[]) => call(name, args)),
  }) as Worker<Module>;
}
