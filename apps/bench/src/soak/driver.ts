import { createValveFetch, listValves } from '@valve-fetch/core';
import { heapMb } from '../memory/heap.ts';

const CALLERS = 100;
const HANG_MS = 15_000;

let closedOrigin = '';

/** Has one attempt in fifty refused, and sends every other one after a wait, as a framework's fetch does. */
function unreliableFetch(input: string | URL | Request, init?: RequestInit): Promise<Response> {
  const isRefused = Math.random() < 1 / 50;
  if (isRefused && init?.method === 'POST') tally.refusedPosts++;
  const send = (): Promise<Response> => fetch(isRefused ? closedOrigin : input, init);
  return Math.random() < 1 / 2 ? send() : Promise.resolve().then(send);
}

const client = createValveFetch({
  fetch: unreliableFetch,
  failureByTimeoutS: 0.5,
  deadlineS: 2,
  bodyIdleTimeoutS: 0.5,
  trackBody: true,
  retryDelayS: 0.01,
});
/** Never aborted, and shared by most calls, as an app's shutdown signal is. */
const { signal: shutdown } = new AbortController();
const tally = { calls: 0, ok: 0, hangs: 0, unhandled: 0, refusedPosts: 0 };
process.on('unhandledRejection', () => tally.unhandled++);

async function call(origin: string): Promise<void> {
  const id = tally.calls++;
  const signal = id % 20 ? shutdown : AbortSignal.timeout(Math.floor(Math.random() * 30));
  const exchange = async (): Promise<void> => {
    const response = await client(
      `${origin}/item/${id}`,
      id % 3 ? { signal } : { signal, method: 'POST', body: 'write' },
    );
    if ((await response.text()) === 'ok') tally.ok++;
  };
  await new Promise<unknown>((resolve) => {
    const watchdog = setTimeout(() => resolve(tally.hangs++), HANG_MS);
    const finish = (): void => resolve(clearTimeout(watchdog));
    exchange().then(finish, finish);
  });
}

/** Makes calls until there have been `total`, and reports once all have ended. */
export async function driveTo(
  total: number,
  origin: string,
  closed: string,
): Promise<typeof tally & { heapMb: number; left: number }> {
  closedOrigin = closed;
  const caller = async (): Promise<void> => {
    while (tally.calls < total) await call(origin);
  };
  await Promise.all(Array.from({ length: CALLERS }, caller));
  // Long enough for the last deadlines to pass.
  await new Promise((resolve) => setTimeout(resolve, 2100));
  const { inFlight, queued } = listValves()[0]!.stats();
  return { ...tally, heapMb: await heapMb(), left: inFlight + queued };
}
