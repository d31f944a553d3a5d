import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { findProgram, SERVER_ENV } from '../../../../support/find-program.ts';
import { freePort } from '../../../../support/listen.ts';
import { type Downtime, type Running, startApp } from './app.ts';

export const findNginx = (): boolean => findProgram('nginx', { debian: 'nginx-light' });
export const findHaproxy = (): boolean => findProgram('haproxy');

interface Proxy {
  program: string;
  args(folder: string, configFile: string): string[];
  /** Both are a host and a port. */
  config(address: string, appAddress: string): string;
}

async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  return once(socket, 'connect')
    .then(
      () => true,
      () => false,
    )
    .finally(() => socket.destroy());
}

/** Runs a proxy before a fresh app, with all its files in a folder of its own. */
async function startProxy({ program, args, config }: Proxy, downtime?: Downtime): Promise<Running> {
  const app = await startApp(downtime);
  const port = await freePort();
  const folder = mkdtempSync(join(tmpdir(), `valve-bench-${program}-`));
  const configFile = join(folder, 'proxy.conf');
  writeFileSync(configFile, `${config(`127.0.0.1:${port}`, new URL(app.origin).host)}\n`);

  const child = spawn(program, args(folder, configFile), { env: SERVER_ENV, stdio: ['ignore', 'ignore', 'pipe'] });
  let log = '';
  child.on('error', (error) => (log += error)).stderr.on('data', (text) => (log += text));
  const kill = (): boolean => child.kill('SIGKILL');
  process.on('exit', kill);
  const stop = async (): Promise<void> => {
    process.off('exit', kill);
    if (kill()) await once(child, 'exit');
    await app.stop();
    rmSync(folder, { recursive: true, force: true });
  };

  for (const giveUpAt = Date.now() + 20_000; !(await isListening(port)); await sleep(20)) {
    if (child.exitCode === null && Date.now() < giveUpAt) continue;
    await stop();
    throw new Error(`${program} did not start:\n${log}`);
  }
  return { ...app, origin: `http://127.0.0.1:${port}`, stop };
}

/** With `limit`, nginx refuses what is over it with its default, a bare 503. With `root`, it serves that folder. */
export function startNginx({
  limit,
  downtime,
  root,
}: {
  limit?: { perS: number; burst: number };
  downtime?: Downtime;
  root?: string;
}): Promise<Running> {
  const tempPaths = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${use};`);
  const limiting =
    limit &&
    `
    limit_req_zone $binary_remote_addr zone=calls:1m rate=${limit.perS}r/s;
    limit_req zone=calls ${limit.burst ? `burst=${limit.burst} nodelay` : ''};`;
  const config: Proxy['config'] = (address, appAddress) => `
    daemon off;
    master_process off;
    pid nginx.pid;
    error_log stderr emerg;
    events { worker_connections 1000; }
    http {
      access_log off;
      ${tempPaths.join(' ')}
      ${limiting ?? ''}
      server {
        listen ${address};
        location / { ${root ? `root "${root}"` : `proxy_pass http://${appAddress}`}; }
      }
    }`;
  return startProxy(
    { program: 'nginx', args: (folder, file) => ['-p', folder, '-c', file, '-e', 'stderr'], config },
    downtime,
  );
}

/** `rules` are lines of its `listen` section. */
export function startHaproxy(rules: string[]): Promise<Running> {
  const config: Proxy['config'] = (address, appAddress) => `
    global
      maxconn 400
    listen api
      mode http
      bind ${address}
      timeout connect 5s
      timeout client 60s
      timeout server 60s
      ${rules.join('\n')}
      server app ${appAddress}`;
  return startProxy({ program: 'haproxy', args: (_folder, file) => ['-db', '-f', file], config });
}
