import { createServer, type RequestListener, type Server } from 'node:http';
import { listen } from '../../../../support/listen.ts';

/** A server that is ready for a run. */
export interface Running {
  origin: string;
  /** Called as the first call is made. */
  begin?(): void;
  writesHandledTwice?(): number;
  stop(): Promise<void> | void;
}

/** The app goes away `atS` into the run. In a crash, the requests under way have been handled but get no answer. */
export interface Downtime {
  atS: number;
  forS: number;
  crash: boolean;
}

/** How long an app takes to answer. */
export const LATENCY_S = 0.05;

export async function serve(listener: RequestListener): Promise<Running & { http: Server }> {
  const http = createServer({ keepAliveTimeout: 60_000 }, listener);
  return { http, origin: await listen(http), stop: () => http.close().closeAllConnections() };
}

/** The app behind a proxy. It takes no notice of `Idempotency-Key`, so that every repeated write shows. */
export async function startApp(downtime?: Downtime): Promise<Running> {
  const writes: string[] = [];
  const timers: NodeJS.Timeout[] = [];
  const { http, origin, stop } = await serve((request, response) => {
    if (request.method === 'POST') writes.push(request.url!);
    setTimeout(() => response.end('{}'), LATENCY_S * 1000);
  });
  return {
    origin,
    begin() {
      if (!downtime) return;
      const { atS, forS, crash } = downtime;
      timers.push(
        setTimeout(() => (crash ? stop() : http.close()), atS * 1000),
        setTimeout(() => listen(http, +new URL(origin).port), (atS + forS) * 1000),
      );
    },
    writesHandledTwice: () => writes.length - new Set(writes).size,
    stop() {
      timers.forEach(clearTimeout);
      return stop();
    },
  };
}
