import { createValveFetch, valveFetch } from '@valve-fetch/core';
import { auth, cache, dedupe, fallback, hedge } from '@valve-fetch/layers';
import { atLeast, type Checks, type Result, rejection, runChecks, same, sleep, times, until } from './check.ts';
import { rejectionChecks } from './rejections.ts';
import { HANG, type Route, route } from './route.ts';

const textOf = async (response: Promise<Response>): Promise<string> => (await response).text();
const count = async ({ seen }: Route): Promise<number> => (await seen()).length;
const hungUp = ({ seen }: Route): Promise<void> => until(async () => (await seen()).every(({ open }) => !open));

const checks: Checks<string> = {
  async 'retry: a GET rides out two 503s'(origin) {
    const flaky = route(origin, 503, 503, 200);
    same([await textOf(valveFetch(flaky.url())), await count(flaky)], ['200', 3]);
  },

  async 'retry: a dropped connection'(origin) {
    const flaky = route(origin, { reset: true }, { reset: true }, 200);
    same(await textOf(createValveFetch()(flaky.url())), '200');
  },

  async 'retry: a Request keeps its body'(origin) {
    const flaky = route(origin, 503, 200);
    same(await textOf(createValveFetch()(new Request(flaky.url(), { method: 'PUT', body: 'tea' }))), '200');
    const bodies = (await flaky.seen()).map(({ body }) => body);
    same(bodies, ['tea', 'tea']);
  },

  async 'retry: a POST is sent once'(origin) {
    const flaky = route(origin, 503, 200);
    const answer = await textOf(createValveFetch()(flaky.url(), { method: 'POST', body: 'tea' }));
    same([answer, await count(flaky)], ['503', 1]);
  },

  async 'circuit: opens, refuses and recovers'(origin) {
    const api = createValveFetch({ maxRetryCount: 0, fullCloseAfterNFailures: 2, fullCloseDurationS: 1 });
    const sick = route(origin, 503, 503, 200);
    same([await textOf(api(sick.url())), await textOf(api(sick.url()))], ['503', '503']);
    same([(await rejection(api(sick.url()))).name, await count(sick)], ['CircuitBreakerException', 2]);
    await sleep(1100);
    same(await textOf(api(sick.url())), '200');
  },

  async 'abort: in flight, in backoff and in the queue'(origin) {
    const api = createValveFetch({ maxSimultaneousRequests: 1, retryDelayS: 25, retryJitter: false });
    const [sick, slow, queued] = [route(origin, 503), route(origin, HANG), route(origin, 200)];
    const controller = new AbortController();
    const reason = new Error('enough');
    const errors = [sick, slow, queued].map(({ url }) => rejection(api(url(), { signal: controller.signal })));
    await until(() => count(slow));
    controller.abort(reason);
    for (const error of errors) same((await error) === reason, true);
    await hungUp(slow);
    same([await count(sick), await count(queued), await textOf(api(queued.url()))], [1, 0, '200']);
  },

  async 'timeout: a slow attempt is aborted and retried'(origin) {
    const slow = route(origin, HANG, 200);
    same([await textOf(createValveFetch({ failureByTimeoutS: 1 })(slow.url())), await count(slow)], ['200', 2]);
    await hungUp(slow);
  },

  async 'timeout: the deadline ends a call, and a stalled body'(origin) {
    const api = createValveFetch({ deadlineS: 1 });
    const [slow, stalled] = [route(origin, HANG), route(origin, { stall: true })];
    const [error] = await Promise.all([rejection(api(slow.url())), rejection((await api(stalled.url())).text())]);
    same(error.name, 'TimeoutError');
    await Promise.all([hungUp(slow), hungUp(stalled)]);
  },

  async 'streams: a body arrives live after a retry, and can be aborted'(origin) {
    const endless = route(origin, 503, { stall: true });
    const controller = new AbortController();
    const reader = (await createValveFetch()(endless.url(), { signal: controller.signal })).body!.getReader();
    same(new TextDecoder().decode((await reader.read()).value), 'first');
    const ended = rejection(reader.read());
    controller.abort();
    await Promise.all([ended, hungUp(endless)]);
  },

  async 'streams: a tracked body holds its slot until it falls silent'(origin) {
    const api = createValveFetch({ maxSimultaneousRequests: 1, trackBody: true, bodyIdleTimeoutS: 0.3 });
    const [stalled, next] = [route(origin, { stall: true }), route(origin, 200)];
    const response = await api(stalled.url());
    const waiting = textOf(api(next.url()));
    await sleep(100);
    same([await count(next), (await rejection(response.text())).name, await waiting], [0, 'TimeoutError', '200']);
  },

  async 'queue: a concurrency limit'(origin) {
    const api = createValveFetch({ maxSimultaneousRequests: 2 });
    const slow = route(origin, { afterMs: 200 });
    same(await times(6, () => textOf(api(slow.url()))), Array(6).fill('200'));
    same(Math.max(...(await slow.seen()).map(({ load }) => load)), 2);
  },

  async 'queue: a rate limit'(origin) {
    const api = createValveFetch({ maxReqPerSecond: 10, ratePeriodS: 0.2 });
    const quick = route(origin, 200);
    const startMs = Date.now();
    same(await times(7, () => textOf(api(quick.url()))), Array(7).fill('200'));
    atLeast(Date.now() - startMs, 590);
  },

  async 'Retry-After: the retry and other calls wait'(origin) {
    const api = createValveFetch();
    const limited = route(origin, { status: 429, headers: { 'retry-after': '1' } }, 200);
    const url = limited.url();
    same(await textOf(api(url, { valve: { maxRetryCount: 0 } })), '429');
    same(await times(2, () => textOf(api(url))), ['200', '200']);
    const [refused, next] = await limited.seen();
    atLeast(next!.atMs - refused!.atMs, 990);

    const again = route(origin, { status: 429, headers: { 'retry-after': '1' } }, 200);
    same(await textOf(api(again.url(), { method: 'POST' })), '200');
    const [first, retry] = await again.seen();
    atLeast(retry!.atMs - first!.atMs, 990);
  },

  async 'layers: fallback, auth, cache, dedupe and hedge'(origin) {
    const tokens = ['old', 'new'];
    const signIn = auth({ origins: [origin], getToken: () => tokens.shift()! });
    const api = createValveFetch({ use: [fallback(() => new Response('spare')), signIn, cache(), dedupe(), hedge()] });
    const guarded = route(
      origin,
      { status: 401, afterMs: 100 },
      { afterMs: 100, headers: { 'cache-control': 'max-age=60' } },
    );
    const url = guarded.url();
    same(await times(3, () => textOf(api(url))), ['200', '200', '200']);
    same(await textOf(api(url)), '200');
    const sent = (await guarded.seen()).map(({ authorization }) => authorization);
    same(sent, ['Bearer old', 'Bearer new']);
    same(await textOf(api(route(origin, 503).url())), 'spare');
  },
};

/** Runs the suite against the server at `origin`. */
export const smoke = (origin: string): Promise<Result[]> => runChecks({ ...checks, ...rejectionChecks }, origin);
