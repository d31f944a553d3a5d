import { createValveFetch } from '../../src/index.ts';
import { repeat } from '../support/rig.ts';
import { testClock } from '../support/test-clock.ts';

export const ORIGIN = 'https://a.test';
export const as = (user, init) => ({ ...init, headers: { authorization: `Bearer ${user}` } });

/** A client on a test clock. `answer` gives a status, or a status and headers, `latencyS` after each request. */
export function stage(answer, { latencyS = 0.02, seed = undefined, ...options } = {}) {
  const clock = testClock(seed);
  const seen = [];
  const fetch = async (url, init = {}) => {
    const request = { path: url.slice(ORIGIN.length), method: init.method ?? 'GET', atS: clock.now(), body: init.body };
    request.user = init.headers?.authorization?.slice(7);
    seen.push(request);
    const [status, headers] = [answer(request)].flat();
    request.status = status;
    await clock.sleep(latencyS);
    if (status instanceof Error) throw status;
    return new Response(null, { status, headers });
  };
  const api = createValveFetch({ fetch, clock, ...options });
  /** Resolves with the status or the error's code, and with how long the call took. */
  const start = (path, init) => {
    const calledAtS = clock.now();
    const end = (result, error) => ({ result, error, tookS: +(clock.now() - calledAtS).toFixed(3) });
    return api(ORIGIN + path, init).then(
      ({ status }) => end(status),
      (error) => end(error.code ?? error.name, error),
    );
  };
  const call = (path, init) => clock.until(start(path, init));
  const together = (count, make) => clock.until(Promise.all(repeat(count, (index) => start(...make(index)))));
  const inTurn = async (count, make) => {
    const ends = [];
    for (let index = 0; index < count; index++) ends.push(await call(...make(index)));
    return ends;
  };
  /** Makes calls `gapS` apart, without waiting for their answers. */
  const steadily = (count, gapS, make) =>
    clock.until(Promise.all(repeat(count, (index) => clock.sleep(index * gapS).then(() => start(...make(index))))));
  return { api, clock, seen, start, call, together, inTurn, steadily };
}

export const AT_ONCE = { result: 200, tookS: 0.02 };
export const resultsOf = (ends) => [...new Set(ends.map(({ result }) => result))];
