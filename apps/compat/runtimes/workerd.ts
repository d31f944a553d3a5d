import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { type Result, runChecks } from './check.ts';
import { overlapping, type Worker } from './overlapping.ts';

/** The Worker has the oldest compatibility date that is supported, and can reach nothing but the test server. */
const configFor = (origin: string): string => `
using Workerd = import "/workerd/workerd.capnp";
const config :Workerd.Config = (
  services = [
    (name = "main", worker = (
      modules = [(name = "worker.js", esModule = embed "worker.js")],
      compatibilityDate = "2024-10-14",
      globalOutbound = "server",
    )),
    (name = "server", external = (address = "${new URL(origin).host}", http = ())),
  ],
  sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")],
);`;

/** An abort resets the connection: workerd takes a polite close for a client that is still listening. */
function sender(port: number): Worker['send'] {
  return (order, signal) =>
    new Promise((resolve, reject) => {
      const outgoing = request({ host: '127.0.0.1', port, method: 'POST', agent: false }, (incoming) =>
        resolve(new Response(Readable.toWeb(incoming) as ReadableStream)),
      );
      signal?.addEventListener('abort', () => outgoing.socket?.resetAndDestroy());
      outgoing.on('error', reject).end(JSON.stringify(order));
    });
}

/** Serves `script` from `folder`, and runs the smoke suite in it and the overlapping requests against it. */
export async function runInWorkerd(binary: string, folder: string, script: string, origin: string): Promise<Result[]> {
  writeFileSync(join(folder, 'worker.js'), script);
  writeFileSync(join(folder, 'config.capnp'), configFor(origin));
  const child = spawn(binary, ['serve', 'config.capnp', '--control-fd=3'], {
    cwd: folder,
    stdio: ['ignore', 'inherit', 'pipe', 'pipe'],
  });
  let log = '';
  child.stderr!.on('data', (chunk) => (log += chunk));
  try {
    const [listening] = await once(child.stdio[3] as Readable, 'data', { signal: AbortSignal.timeout(30_000) });
    const send = sender(JSON.parse(listening).port);
    const results: Result[] = await (await send({ do: 'smoke', url: origin })).json();
    results.push(...(await runChecks(overlapping, { origin, send })));
    if (results.some(({ error }) => error)) console.error([...new Set(log.split('\n'))].join('\n'));
    return results;
  } catch (error) {
    throw new Error(`${error}\n${log}`);
  } finally {
    child.kill('SIGKILL');
  }
}
