import * as query from '@tanstack/query-core';
import { CircuitBreakerException, listValves, removeValve, valveFetch } from '@valve-fetch/core';
import * as testing from '@valve-fetch/core/testing';
import * as axios from 'axios';
import * as ky from 'ky';
import { HttpResponse, http, passthrough } from 'msw';
import * as mswNode from 'msw/node';
import * as openai from 'openai';
import * as openapiFetch from 'openapi-fetch';
import { afterEach, expect, onTestFinished } from 'vitest';
import { readPage } from '../../../packages/core/test/support/docs-page.ts';
import { readPrograms } from '../../../packages/core/test/support/programs.ts';
import { hang, inTurn, reset, startServer } from '../../../packages/core/test/support/server.ts';
import { until } from '../../../packages/core/test/support/waiting.ts';

const modules = {
  '@tanstack/query-core': query,
  '@valve-fetch/core/testing': testing,
  axios,
  ky,
  'msw/node': mswNode,
  openai,
  'openapi-fetch': openapiFetch,
};
const onPage = readPage('clients.md', { modules });
const program = readPrograms(new URL('programs/', import.meta.url), modules);

/** The set-ups that clients.md leaves to the guides. */
const PROGRAMS = { 'TanStack Query': 'tanstack-query', 'OpenAI SDK': 'openai-sdk', MSW: 'msw' };
const recipe = (name, ...rest) => (PROGRAMS[name] ? program(PROGRAMS[name], ...rest) : onPage(name, ...rest));

const ORDER = { item: 'tea' };
const OK = { headers: { 'content-type': 'application/json' }, body: '{"ok":true}' };
const BUSY = { status: 429, headers: { 'retry-after-ms': '300' } };

const valveOf = ({ url }) => listValves().find(({ name }) => name.endsWith(url));

afterEach(() => {
  for (const { name } of listValves()) removeValve(name);
});

/** Each recipe as `read(signal)` and `write()`, which give the parsed answer or reject, and the way to a valve's error. */
const CLIENTS = {
  ky: ({ api }) => ({
    read: (signal) => api.get('/orders', { signal }).json(),
    write: () => api.post('/orders', { json: ORDER }).json(),
  }),
  axios: ({ api }) => ({
    read: async (signal) => (await api.get('/orders', { signal })).data,
    write: async () => (await api.post('/orders', ORDER)).data,
    unwrap: (error) => error.cause,
  }),
  'openapi-fetch': ({ api }) => {
    const dataOf = ({ data, error }) => data ?? Promise.reject(error);
    return {
      read: (signal) => api.GET('/orders', { signal }).then(dataOf),
      write: () => api.POST('/orders', { body: ORDER }).then(dataOf),
    };
  },
  'TanStack Query': ({ queryClient, orders, placeOrder }) => {
    // An observer in a browser, since neither `fetchQuery` nor a server retries by default.
    query.environmentManager.setIsServer(() => false);
    onTestFinished(() => queryClient.clear());
    return {
      async read(signal) {
        signal?.addEventListener('abort', () => queryClient.cancelQueries());
        return (await new query.QueryObserver(queryClient, orders).refetch({ throwOnError: true })).data;
      },
      write: () => new query.MutationObserver(queryClient, placeOrder).mutate(JSON.stringify(ORDER)),
    };
  },
  'OpenAI SDK': ({ openai }) => ({
    read: (signal) => openai.models.retrieve('small', { signal }),
    write: () => openai.chat.completions.create(ORDER),
    unwrap: (error) => error.cause,
  }),
};

/** Starts a server that gives these answers in turn, and runs a recipe against it. */
async function connect(run, ...answers) {
  const server = await startServer(inTurn(...answers));
  return { ...server, ...(await run({ baseUrl: server.url, baseURL: server.url, apiKey: 'test' })) };
}

for (const [name, adapt] of Object.entries(CLIENTS)) {
  const check = (about, answers, body) =>
    recipe(
      name,
      async (run) => {
        const server = await connect(run, ...answers);
        await body(adapt(server), server);
      },
      about,
    );

  check('a read rides out a 503 and a dropped connection', [503, reset, OK], async ({ read }, { requests }) => {
    expect([await read(), requests.length]).toEqual([{ ok: true }, 3]);
  });

  check('only the valve retries', [503], async ({ read }, server) => {
    await expect(read()).rejects.toBeTruthy();
    expect([server.requests.length, valveOf(server).stats().totals.calls]).toEqual([3, 1]);
  });

  for (const [failure, answer] of Object.entries({ 'a 503': 503, 'a dropped connection': reset })) {
    check(`a POST is sent once after ${failure}`, [answer, OK], async ({ write }, { requests }) => {
      await expect(write()).rejects.toBeTruthy();
      expect(requests.map(({ method }) => method)).toEqual(['POST']);
    });
  }

  check('a POST refused with 429 is sent again unchanged, when asked', [BUSY, OK], async ({ write }, { requests }) => {
    expect(await write()).toEqual({ ok: true });
    const [first, second] = requests;
    expect(requests.map(({ body }) => JSON.parse(body))).toEqual([ORDER, ORDER]);
    expect(second.headers).toEqual(first.headers);
    expect(second.atMs - first.atMs).toBeGreaterThan(290);
  });

  check('an abort reaches a retry on the wire, after a garbage collection', [503, hang], async ({ read }, server) => {
    const controller = new AbortController();
    const ended = read(controller.signal).catch(() => {});
    await until(() => server.requests.length === 2);
    gc();
    controller.abort();
    await Promise.all([ended, until(() => server.requests[1].closed)]);
    expect(valveOf(server).stats()).toMatchObject({ inFlight: 0, totals: { attempts: 2, aborted: 1 } });
  });

  check('an open circuit can be recognised', [OK], async ({ read, unwrap = (error) => error }, server) => {
    await read();
    valveOf(server).open();
    expect(await read().catch(unwrap)).toBeInstanceOf(CircuitBreakerException);
    expect(server.requests).toHaveLength(1);
  });
}

recipe(
  'ky',
  async (run) => {
    const { api, requests } = await connect(run, 503);
    await expect(api.get('/', { valve: { maxRetryCount: 0 } })).rejects.toBeInstanceOf(ky.HTTPError);
    expect(requests).toHaveLength(1);
  },
  'options for one request',
);

recipe(
  'ky',
  async (run) => {
    const server = await connect(run, hang);
    await expect(server.api.get('/', { timeout: 300 })).rejects.toBeInstanceOf(ky.TimeoutError);
    expect(valveOf(server).stats().totals).toMatchObject({ attempts: 1, aborted: 1, failures: 0 });
  },
  'its own timeout is an abort',
);

recipe(
  'axios',
  async (run) => {
    const { api, requests } = await connect(run, 503);
    await expect(api.get('/', { fetchOptions: { valve: { maxRetryCount: 0 } } })).rejects.toMatchObject({
      status: 503,
    });
    expect(requests).toHaveLength(1);
  },
  'options for one request',
);

recipe(
  'OpenAI SDK',
  async (run) => {
    const chunk = (content) => `data: ${JSON.stringify({ choices: [{ delta: { content } }] })}\n\n`;
    const streams = [];
    const stream = (_request, response) => {
      streams.push(response);
      response.writeHead(200, { 'content-type': 'text/event-stream' }).write(chunk('Hel'));
    };
    const server = await connect(run, BUSY, stream);
    const complete = () => server.openai.chat.completions.create({ model: 'small', messages: [], stream: true });
    const inFlight = () => valveOf(server).stats().inFlight;

    const heard = [];
    for await (const { choices } of await complete()) {
      // The rest is sent only once the start has been heard.
      if (heard.push(choices[0].delta.content) > 1) continue;
      expect(inFlight()).toBe(1);
      streams[0].end(`${chunk('lo')}data: [DONE]\n\n`);
    }
    expect([heard, server.requests.length]).toEqual([['Hel', 'lo'], 2]);
    await until(() => !inFlight());

    for await (const _ of await complete()) break;
    await until(() => server.requests[2].closed && !inFlight());

    const readUntilCut = async () => {
      for await (const _ of await complete()) streams[2].destroy();
    };
    await expect(readUntilCut()).rejects.toThrow();
    await until(() => !inFlight());
    expect(server.requests).toHaveLength(4);
  },
  'a stream arrives live, and frees its slot when it ends, is left or is cut',
);

/** Runs the MSW recipe. `/mocked` fails once, and `/real` is passed through to a server that always fails. */
async function startMocks(run, beforeListening = () => {}) {
  const platformFetch = fetch;
  beforeListening();
  const server = await connect(run, 503);
  onTestFinished(() => {
    server.mocks.close();
    globalThis.fetch = platformFetch;
  });
  server.mocks.use(
    http.get(`${server.url}/mocked`, () => new HttpResponse(null, { status: 503 }), { once: true }),
    http.get(`${server.url}/mocked`, () => HttpResponse.json({})),
    http.all(`${server.url}/real`, passthrough),
  );
  return server;
}

const install = () => (globalThis.fetch = valveFetch(fetch));

for (const [about, { before, after, client, mocked }] of Object.entries({
  'a client called directly': { client: valveFetch, mocked: 200 },
  'a global installed after it': { after: install, mocked: 200 },
  'a global installed before it': { before: install, mocked: 503 },
})) {
  recipe(
    'MSW',
    async (run) => {
      const { url, requests } = await startMocks(run, before);
      after?.();
      const statusOf = async (path, init) => (await (client ?? fetch)(url + path, init)).status;
      expect([await statusOf('/mocked'), requests.length]).toEqual([mocked, 0]);
      expect([await statusOf('/real', { valve: { patienceS: 0 } }), requests.length]).toEqual([503, 3]);
      expect([await statusOf('/real', { method: 'POST', body: 'tea' }), requests.length]).toEqual([503, 4]);
    },
    about,
  );
}

recipe(
  'MSW',
  async (run) => {
    const server = await startMocks(run);
    await valveFetch(`${server.url}/mocked`);
    valveOf(server).open();
    server.afterEachTest();
    // The handlers are gone too, so this is the real server's answer.
    expect((await valveFetch(`${server.url}/mocked`)).status).toBe(503);
  },
  'one test does not leave a circuit open for the next',
);
