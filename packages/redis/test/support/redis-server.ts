import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { findProgram } from '../../../../support/find-program.ts';
import { freePort } from '../../../../support/listen.ts';

export const HOST = '127.0.0.1';

export const findRedis = (): boolean => findProgram('redis-server', { brew: 'redis' });

export interface RedisServer {
  port: number;
  busPort: number;
  /** Runs one command on a connection of its own. */
  call(command: string, ...args: (string | number)[]): Promise<unknown>;
  freeze(): void;
  thaw(): void;
  kill(): Promise<void>;
  /** Starts it again, empty, on the same port. */
  restart(): Promise<void>;
  stop(): Promise<void>;
}

export const startRedis = (): Promise<RedisServer> => startServer(() => []);

/** A sentinel that knows `master` by that name. */
export const startSentinel = (master: RedisServer): Promise<RedisServer> =>
  startServer((dir) => {
    const file = join(dir, 'sentinel.conf');
    writeFileSync(file, `sentinel monitor master ${HOST} ${master.port} 1\n`);
    return [file, '--sentinel'];
  });

async function startServer(modeOf: (dir: string, busPort: number) => string[], triesLeft = 3): Promise<RedisServer> {
  const [port, busPort] = await Promise.all([freePort(), freePort()]);
  const dir = mkdtempSync(join(tmpdir(), 'valve-fetch-redis-'));
  const args = [...modeOf(dir, busPort), '--bind', HOST, '--port', `${port}`, '--dir', dir, '--save', ''];
  let child: ChildProcess;
  const killNow = (): void => void child.kill('SIGKILL');
  process.on('exit', killNow);

  const server: RedisServer = {
    port,
    busPort,
    async call(command, ...commandArgs) {
      const client = new Redis({ host: HOST, port, retryStrategy: () => null });
      return client.call(command, ...commandArgs).finally(() => client.disconnect());
    },
    freeze: () => void child.kill('SIGSTOP'),
    thaw: () => void child.kill('SIGCONT'),
    async kill() {
      if (child.kill('SIGKILL')) await once(child, 'exit');
    },
    restart: () =>
      new Promise((resolve, reject) => {
        let log = '';
        child = spawn('redis-server', args, { stdio: ['ignore', 'pipe', 'inherit'] });
        child.stdout!.on('data', (text) => /ready to accept|\+monitor master/i.test((log += text)) && resolve());
        child.on('error', reject).on('exit', () => reject(new Error(`redis-server ended:\n${log}`)));
      }),
    async stop() {
      await server.kill();
      process.off('exit', killNow);
      rmSync(dir, { recursive: true, force: true });
    },
  };
  try {
    await server.restart();
    return server;
  } catch (error) {
    // Something else may have taken the port in the meantime.
    await server.stop();
    if (!triesLeft) throw error;
    return startServer(modeOf, triesLeft - 1);
  }
}

/** Three masters, each with a third of the hash slots. */
export async function startCluster(): Promise<RedisServer[]> {
  const mode = (_: string, busPort: number): string[] => ['--cluster-enabled', 'yes', '--cluster-port', `${busPort}`];
  const nodes = await Promise.all([0, 1, 2].map(() => startServer(mode)));
  const firstSlot = (index: number): number => Math.floor((16384 * index) / nodes.length);
  for (const [index, node] of nodes.entries()) {
    await node.call('CLUSTER', 'ADDSLOTSRANGE', firstSlot(index), firstSlot(index + 1) - 1);
    await node.call('CLUSTER', 'SET-CONFIG-EPOCH', index + 1);
  }
  for (const [index, node] of nodes.entries()) {
    for (const other of nodes.slice(0, index)) await node.call('CLUSTER', 'MEET', HOST, other.port, other.busPort);
  }
  for (const node of nodes) {
    while (!String(await node.call('CLUSTER', 'INFO')).includes('cluster_state:ok')) await sleep(100);
  }
  return nodes;
}
