import { createServer } from 'node:http';
import { listen } from '../../../../support/listen.ts';
import { realClock } from './real-clock.ts';
import { AS_STATED, scenarios } from './scenarios.ts';
import type { Server } from './servers.ts';

let current: Server = (_path, respond) => respond({ status: 200 });
let origin: string;

const http = createServer({ keepAliveTimeout: 60_000 }, (request, response) =>
  current(request.url!, ({ status, headers }) => response.writeHead(status, headers).end('{}')),
);

/** Starts the server, which answers 200 at once until a scenario begins. */
export async function open(): Promise<string> {
  return (origin = await listen(http));
}

export function begin(index: number, epochMs: number): void {
  const scenario = scenarios(AS_STATED)[index]!;
  const clock = realClock(epochMs);
  current = scenario.server(clock);
  if (!scenario.refusing) return;
  const [fromS, untilS] = scenario.refusing;
  clock.timer(() => http.close().closeAllConnections(), fromS - clock.now());
  clock.timer(() => listen(http, Number(new URL(origin).port)), untilS - clock.now());
}
