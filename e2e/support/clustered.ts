// A cluster of two workers. Each serves twice: on any port, and on one that both ask for. Prints the four addresses.
import cluster from 'node:cluster';
import { once } from 'node:events';
import { createValve } from '@valve-fetch/core';
import { serveDevtools } from '@valve-fetch/devtools/server';

if (cluster.isPrimary) {
  const free = await serveDevtools();
  await free.close();
  const workers = [1, 2].map(() => cluster.fork({ WANTED_PORT: new URL(free.url).port }));
  const messages = await Promise.all(workers.map((worker) => once(worker, 'message')));
  console.log(messages.flatMap(([urls]) => urls).join(','));
} else {
  createValve({ name: `worker ${cluster.worker.id}` });
  const servers = [await serveDevtools(), await serveDevtools({ port: Number(process.env.WANTED_PORT) })];
  process.send(servers.map(({ url }) => url));
}
