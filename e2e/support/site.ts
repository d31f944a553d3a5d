import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export interface SiteOptions {
  /** A TypeScript module for the page to run. Its exports become properties of `window.app`. */
  entry?: URL;
  /** More markup for the page's body. */
  body?: string;
  /** More headers for the page, such as a Content-Security-Policy. */
  headers?: Record<string, string>;
  /** Answers every path but `/`, `/app.js` and `/favicon.ico`. */
  handle?: RequestListener;
}

export interface Site {
  /** The origin, with no slash at its end. */
  url: string;
  close(): Promise<void>;
}

const bundles = new Map<string, Promise<string>>();

/** Bundles a module for a browser, once per process. Package names resolve to source, as in tsconfig.json. */
export function bundle(entry: URL): Promise<string> {
  const make = async (): Promise<string> => {
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(entry)],
      tsconfig: fileURLToPath(new URL('../../tsconfig.json', import.meta.url)),
      bundle: true,
      globalName: 'app',
      target: 'es2022',
      write: false,
    });
    return outputFiles[0]!.text;
  };
  if (!bundles.has(entry.href)) bundles.set(entry.href, make());
  return bundles.get(entry.href)!;
}

/** Serves a page and its script on a free loopback port. */
export async function startSite({ entry, body = '', headers, handle }: SiteOptions): Promise<Site> {
  const script = entry ? await bundle(entry) : '';
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Test page</title><body>${body}<script src="/app.js"></script>`;

  const server = createServer((request, response) => {
    if (request.url === '/') response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(page);
    else if (request.url === '/app.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    else if (request.url === '/favicon.ico') response.writeHead(204).end();
    else if (handle) handle(request, response);
    else response.writeHead(404).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    async close() {
      server.close().closeAllConnections();
    },
  };
}
