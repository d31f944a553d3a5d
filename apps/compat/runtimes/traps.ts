import { execFileSync } from 'node:child_process';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { Server } from 'node:net';
import { listen } from '../../../support/listen.ts';

/** Ports that the Fetch standard blocks. The trap listens on one, so that a runtime that does not block reaches only us. */
const BLOCKED_PORTS = [10080, 6665, 6666, 6667, 6668, 6669];

/** The key and the certificate, in one text. */
function selfSigned(): string {
  const request = 'req -x509 -newkey rsa:2048 -nodes -keyout - -subj /CN=localhost -days 1';
  return execFileSync('openssl', request.split(' '), { encoding: 'utf8', stdio: 'pipe' });
}

/** A trap lasts for one connection, and keeps no process alive. */
const forOneConnection = <Trap extends Server>(server: Trap): Trap =>
  server.once('connection', () => server.close()).unref();

const answering = (_request: IncomingMessage, response: ServerResponse): void =>
  void response.setHeader('connection', 'close').end();

const TRAPS = {
  /** Nothing listens. */
  async closed(): Promise<string> {
    const server = createServer();
    const origin = await listen(server);
    server.close();
    return origin;
  },

  /** Handles one request, redirects it to the very same URL and is gone, as in a restart. */
  restarting: (): Promise<string> =>
    listen(
      forOneConnection(
        createServer((request, response) => {
          response.writeHead(303, { location: request.url, connection: 'close', 'access-control-allow-origin': '*' });
          response.end();
        }),
      ),
    ),

  async untrusted(): Promise<string> {
    const pem = selfSigned();
    const origin = await listen(forOneConnection(createTlsServer({ key: pem, cert: pem }, answering)));
    return origin.replace('http', 'https');
  },

  async blocked(): Promise<string> {
    for (const port of BLOCKED_PORTS) {
      blockedOrigin ??= await listen(createServer(answering).unref(), port).catch(() => undefined);
    }
    if (!blockedOrigin) throw new Error(`None of the ports ${BLOCKED_PORTS} is free.`);
    return blockedOrigin;
  },
};
let blockedOrigin: string | undefined;

export type TrapName = keyof typeof TRAPS;

/** Starts a loopback server that makes fetch fail in one way, and returns its origin. */
export const setTrap = (name: TrapName): Promise<string> => TRAPS[name]();
