// Starts the demo page and three copies of its API, all on loopback. PORT chooses the page's port.
import { createServer } from 'node:http';
import { fileURLToPath } from 'node:url';
import { createServer as createVite } from 'vite';
import { sourceAliases } from '../../aliases.config.ts';
import { listen } from '../../support/listen.ts';
import { startApi } from './api/api.ts';
import { control } from './api/control.ts';

const port = Number(process.env.PORT ?? 5173);
if (!(Number.isInteger(port) && port >= 0 && port < 65_536)) {
  console.error(`PORT must be a whole number up to 65535, not "${process.env.PORT}".`);
  process.exit(2);
}

const server = createServer();
const vite = await createVite({
  configFile: false,
  root: fileURLToPath(new URL('page', import.meta.url)),
  logLevel: 'warn',
  resolve: { alias: sourceAliases },
  oxc: { jsx: { runtime: 'automatic', importSource: 'preact' } },
  // Preact ships as ES modules. Bundling it ahead would only reload the page on the first visit.
  optimizeDeps: { noDiscovery: true },
  server: { middlewareMode: true, hmr: { server } },
  plugins: [
    {
      name: 'api-control',
      async configureServer({ middlewares }) {
        middlewares.use(
          '/control',
          control({ plain: await startApi(), loop: await startApi(), valve: await startApi() }),
        );
      },
    },
  ],
});
server.on('request', vite.middlewares);

const origin = await listen(server, port).catch(() => {
  console.log(`Port ${port} cannot be used, so the demo takes a free one.`);
  return listen(server);
});
console.log(`\n  The valve-fetch demo is at ${origin}/\n`);
