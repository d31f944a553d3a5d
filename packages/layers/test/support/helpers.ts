import { createValveFetch, listValves, removeValve, subscribe } from '@valve-fetch/core';
import { afterEach, onTestFinished, vi } from 'vitest';

export { hang, inTurn, reset, stall, startServer } from '../../../core/test/support/server.ts';
export { collectGarbage, sleep, until } from '../../../core/test/support/waiting.ts';

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllGlobals();
  for (const valve of listValves()) removeValve(valve.name);
});

/** A client that does not retry or adapt, so that each request the server sees is a layer's doing. */
export const client = (use, options = {}) => createValveFetch({ maxRetryCount: 0, adaptive: false, use, ...options });

export const text = async (response) => (await response).text();

export const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

/** A promise that a server's handler can wait for. */
export function latch() {
  let open;
  const opened = new Promise((resolve) => (open = resolve));
  return Object.assign(opened, { open });
}

/** Stops the wall clock, and returns a function that moves it by seconds. Timers run as usual. */
export function wallClock() {
  vi.useFakeTimers({ toFake: ['Date'] });
  return (byS) => vi.setSystemTime(Date.now() + byS * 1000);
}

/** Every event of every valve from now on. `actions()` lists what the layers did. */
export function recordEvents() {
  const events = [];
  onTestFinished(subscribe((event) => events.push(event)));
  const actions = () => events.filter(({ type }) => type === 'layer').map(({ layer, action }) => `${layer} ${action}`);
  return { events, actions };
}
