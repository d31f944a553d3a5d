import { afterEach, vi } from 'vitest';
import { createValveFetch, listValves, removeValve, subscribe } from '../../src/index.ts';

const stops = [];

afterEach(() => {
  for (const stop of stops.splice(0)) stop();
  for (const { name } of listValves()) removeValve(name);
  vi.unstubAllGlobals();
});

/** A client that retries without delay. */
export const client = (options) => createValveFetch({ retryDelayS: 0, ...options });

/** Collects every event until the test ends. */
export function recordEvents() {
  const events = [];
  stops.push(subscribe((event) => events.push(event)));
  return events;
}

export const reasons = (events, type) => events.filter((event) => event.type === type).map((event) => event.reason);

/** The stats of the newest valve. */
export const stats = () => listValves().at(-1).stats();

/** A mock fetch that answers with these statuses, or `[status, headers]` pairs, or throws these errors. The last repeats. */
export function mockFetch(...answers) {
  let calls = 0;
  return vi.fn(async () => {
    const answer = answers[Math.min(calls++, answers.length - 1)];
    if (answer instanceof Error) throw answer;
    const [status, headers] = [answer].flat();
    return new Response(null, { status, headers });
  });
}

export { collectGarbage as collect, sleep, until } from '../support/waiting.ts';

export const rejection = (promise) =>
  promise.then(
    () => Promise.reject(new Error('Expected a rejection')),
    (error) => error,
  );

export const streamOf = (...chunks) => new Blob(chunks).stream();
