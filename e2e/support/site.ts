import { createServer, type RequestListener } from 'node:http';
import { fileURLToPath } from 'node:url';
import { bundle } from '../../support/bundle.ts';
import { listen } from '../../support/listen.ts';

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

/** Bundles each module once per process. */
function scriptOf(entry: URL): Promise<string> {
  if (!bundles.has(entry.href)) {
    const contents = `export * from ${JSON.stringify(fileURLToPath(entry))}`;
    bundles.set(entry.href, bundle(contents, { format: 'iife', globalName: 'app', target: 'es2022', minify: false }));
  }
  return bundles.get(entry.href)!;
}

/** Serves a page and its script on a free loopback port. */
export async function startSite({ entry, body = '', headers, handle }: SiteOptions): Promise<Site> {
  const script = entry ? await scriptOf(entry) : '';
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>Test page</title><body>${body}<script src="/app.js"></script>`;

  const server = createServer((request, response) => {
    if (request.url === '/') response.writeHead(200, { 'content-type': 'text/html', ...headers }).end(page);
    else if (request.url === '/app.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    else if (request.url === '/favicon.ico') response.writeHead(204).end();
    else if (handle) handle(request, response);
    else response.writeHead(404).end();
  });
  return {
    url: await listen(server),
    async close() {
      server.close().closeAllConnections();
    },
  };
}
