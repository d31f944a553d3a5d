import { setTimeout as sleep } from 'node:timers/promises';
import fastifyRateLimit from '@fastify/rate-limit';
import express from 'express';
import { type Options, rateLimit } from 'express-rate-limit';
import fastify from 'fastify';
import { LATENCY_S, type Running, serve } from './app.ts';

/** Each path has a limiter of its own. */
export function startExpress(limits: Record<string, Partial<Options>>): Promise<Running> {
  const app = express();
  for (const [path, options] of Object.entries(limits)) app.use(path, rateLimit(options));
  app.use(async (_request, response) => void response.json(await sleep(LATENCY_S * 1000, {})));
  return serve(app);
}

export async function startFastify(limit: { max: number; timeWindow: number }): Promise<Running> {
  const app = fastify({ forceCloseConnections: true });
  await app.register(fastifyRateLimit, limit);
  app.get('/*', () => sleep(LATENCY_S * 1000, {}));
  return { origin: await app.listen({ host: '127.0.0.1', port: 0 }), stop: () => app.close() };
}
