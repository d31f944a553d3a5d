import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { createLocalSource } from '../source/local.ts';
import { objection } from './guards.ts';
import { createRoutes, type Reply } from './routes.ts';

export interface ServeDevtoolsOptions {
  /** The port on 127.0.0.1. @default a free one */
  port?: number | undefined;
  /** Lets the viewer act: open circuits, change limits, cancel calls and inject faults. @default false */
  allowControl?: boolean | undefined;
  /**
   * The secret in the address: 16 or more letters, digits, `-` and `_`. With the same token and port, an open viewer
   * reconnects after the process restarts.
   * @default a random one
   */
  token?: string | undefined;
}

export interface DevtoolsServer {
  /** The address to open. It holds the token, so treat it as a password. */
  url: string;
  /** Stops serving and recording, and ends every injected fault. */
  close(): Promise<void>;
}

/** A browser may wake a hidden tab only once a minute. After this long, the viewer is taken to be gone. */
const VIEWER_GONE_MS = 70_000;
const STALLED_SOCKET_MS = 30_000;
const MOST_CONNECTIONS = 64;

const HEADERS = {
  'cache-control': 'no-store',
  'content-security-policy':
    "default-src 'none'; script-src 'self'; connect-src 'self'; img-src data:; base-uri 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
  'cross-origin-resource-policy': 'same-origin',
  'referrer-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
};

function checkOptions(options: ServeDevtoolsOptions) {
  const { port = 0, allowControl = false, token = randomBytes(24).toString('base64url'), ...unknown } = options;
  const problem = [
    ...Object.keys(unknown).map((name) => `unknown option "${name}"; there are port, allowControl and token`),
    !(Number.isInteger(port) && port >= 0 && port < 65_536) && 'option "port" must be a whole number up to 65535',
    typeof allowControl !== 'boolean' && 'option "allowControl" must be a boolean',
    !(typeof token === 'string' && /^[\w-]{16,}$/.test(token)) &&
      'option "token" must be 16 or more of A-Z a-z 0-9 - _',
  ].find(Boolean);
  if (problem) throw new TypeError(`valve-fetch: ${problem}`);
  return { port, allowControl, token };
}

/**
 * Serves the devtools for this process's valves, on loopback. It does not keep the process alive.
 * @example console.log((await serveDevtools()).url);
 */
export async function serveDevtools(options: ServeDevtoolsOptions = {}): Promise<DevtoolsServer> {
  const { port, allowControl, token } = checkOptions(options);
  const source = createLocalSource(allowControl);
  const route = createRoutes(source, allowControl);
  let viewerGone: NodeJS.Timeout | undefined;

  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<Reply> => {
    const [, givenToken = '', path = '', search] = /^\/([^/?]*)([^?]*)(.*)/.exec(request.url!) ?? [];
    const refusal = objection(request, givenToken, token);
    if (refusal) return [403, refusal];
    // A response has no socket while an earlier one on its connection is still being written.
    if (!response.socket) return [429, 'The last answer has not been read yet.'];
    clearTimeout(viewerGone);
    viewerGone = setTimeout(source.stop, VIEWER_GONE_MS).unref();
    return route(request, path, new URLSearchParams(search));
  };

  const server = createServer(async (request, response) => {
    const [status, body, type = 'text/plain'] = await answer(request, response).catch(
      (error): Reply => [500, `The devtools failed: ${error}`],
    );
    response.writeHead(status, { ...HEADERS, 'content-type': `${type}; charset=utf-8` }).end(body);
  });
  server.maxConnections = MOST_CONNECTIONS;
  server.setTimeout(STALLED_SOCKET_MS).on('connection', (socket) => socket.unref());
  await once(server.listen(port, '127.0.0.1'), 'listening');
  server.unref();

  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/${token}/`,
    async close() {
      server.close().closeAllConnections();
      clearTimeout(viewerGone);
      source.stop();
    },
  };
}
