// apps/compat/runtimes/rejections.ts provokes the errors of each runtime's own fetch. Here are the rest.
import { createServer } from 'node:http';
import fc from 'fast-check';
import nodeFetch from 'node-fetch';
import { Agent, fetch as undiciFetch } from 'undici';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listen } from '../../../../support/listen.ts';
import { watchFirstHop } from '../../src/fetch/first-hop.ts';
import { sortRejection } from '../../src/fetch/rejections.ts';
import { reset, startServer } from '../support/server.ts';

const POST = { method: 'POST', body: 'tea' };
const errorWith = (fields, message = 'failed') => Object.assign(new Error(message), fields);
const failed = (cause) => new TypeError('fetch failed', { cause });
const rejection = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );
const redirectTo = (location) => () => ({ status: 307, headers: { location } });

async function closedPort() {
  const { url, close } = await startServer();
  await close();
  return url;
}

/** Fetches from a name that only `lookup` resolves. */
function fetchResolving(lookup, port = 80) {
  const dispatcher = new Agent({ connect: { lookup, autoSelectFamily: true } });
  onTestFinished(() => dispatcher.destroy());
  return undiciFetch(`http://api.invalid:${port}`, { ...POST, dispatcher });
}
const notFound = (_name, _options, callback) => callback(errorWith({ code: 'ENOTFOUND', syscall: 'getaddrinfo' }));

describe('sortRejection', () => {
  test.each([
    ['mistake', errorWith({ digest: 'DYNAMIC_SERVER_USAGE' })],
    ['mistake', errorWith({ digest: 'HANGING_PROMISE_REJECTION' })],
    ['mistake', errorWith({ digest: 'NEXT_PRERENDER_INTERRUPTED' })],
    ['mistake', errorWith({ digest: 'NEXT_REDIRECT;replace;/login;307;' })],
    ['mistake', errorWith({ digest: 'BAILOUT_TO_CLIENT_SIDE_RENDERING' })],
    ['mistake', errorWith({ code: 'NEXT_STATIC_GEN_BAILOUT' })],
    ['mistake', errorWith({ $$typeof: Symbol.for('react.postpone') })],
    ['mistake', new Error('Invalid revalidate value "-1" on "/"')],
    ['mistake', new Error("cache: 'no-store' used on fetch for http://a/ with 'export const fetchCache")],
    ['permanent', failed(errorWith({ code: 'CERT_HAS_EXPIRED' }))],
    ['permanent', failed(errorWith({ code: 'ERR_TLS_CERT_ALTNAME_INVALID' }))],
    ['permanent', failed(errorWith({ code: 'UNABLE_TO_VERIFY_LEAF_SIGNATURE' }))],
    ['unsent', failed(errorWith({ code: 'UND_ERR_CONNECT_TIMEOUT' }))],
    ['unsent', failed(errorWith({ code: 'EHOSTUNREACH', syscall: 'connect' }))],
    ['unknown', failed(errorWith({ code: 'EHOSTUNREACH', syscall: 'read' }))],
    ['unknown', failed(errorWith({ code: 'UND_ERR_HEADERS_TIMEOUT' }))],
    ['unknown', failed(new AggregateError([errorWith({ code: 'ECONNREFUSED' }), errorWith({ code: 'EPIPE' })]))],
    ['unknown', failed(new AggregateError([]))],
    ['unknown', errorWith({ digest: '2816742190' })],
    ['unknown', new Error('the redirect service has no such method')],
    ['unknown', new Error('my own', { cause: errorWith({ code: 'ECONNREFUSED' }) })],
    ['unknown', new DOMException('too slow', 'TimeoutError')],
  ])('%s: case %#', (expected, error) => expect(sortRejection(error)).toBe(expected));

  test.each([
    ['mistake', { ...POST, headers: { expect: '100-continue' } }],
    ['mistake', { headers: { note: '\x01' } }],
    ['mistake', { method: 'a b' }],
    ['permanent', {}],
    ['permanent', { redirect: 'error' }],
  ])("%s: Node's fetch with %j, on a redirect loop", async (expected, init) => {
    const { url } = await startServer(redirectTo('/'));
    expect(sortRejection(await rejection(fetch(url, init)))).toBe(expected);
  });

  test('TLS to a server that speaks none is permanent', async () => {
    const { url } = await startServer();
    expect(sortRejection(await rejection(fetch(url.replace('http', 'https'))))).toBe('permanent');
  });

  test('a name that does not resolve, or whose every address refuses, is unsent', async () => {
    const { port } = new URL(await closedPort());
    const addresses = ['127.0.0.1', '::ffff:127.0.0.1'].map((address, index) => ({ address, family: index ? 6 : 4 }));
    const refused = await rejection(fetchResolving((_name, _options, callback) => callback(null, addresses), port));
    expect(refused.cause).toBeInstanceOf(AggregateError);
    expect([refused, await rejection(fetchResolving(notFound))].map(sortRejection)).toEqual(['unsent', 'unsent']);
  });

  test("node-fetch's errors", async () => {
    const [loop, dropping] = [await startServer(redirectTo('/')), await startServer(reset)];
    const sort = async (...args) => sortRejection(await rejection(nodeFetch(...args)));
    expect(await sort(loop.url, { headers: { note: '\x01' } })).toBe('mistake');
    expect(await sort(loop.url)).toBe('permanent');
    expect(await sort(loop.url, { redirect: 'error' })).toBe('permanent');
    expect(await sort(await closedPort())).toBe('unsent');
    expect(await sort(`${dropping.url}/redirect`)).toBe('unknown');
  });

  test('a thrown value of any shape is sorted without a throw, and never as unsent', { timeout: 600_000 }, () => {
    const anything = fc.oneof(fc.anything({ withNullPrototype: true }), fc.constant(Symbol()));
    const shaped = (more) =>
      fc.record(
        { message: anything, code: anything, digest: anything, errors: anything, ...more },
        { requiredKeys: [] },
      );
    const thrown = fc.oneof(anything, shaped({ name: fc.constant('TypeError'), $$typeof: anything, cause: shaped() }));
    fc.assert(
      fc.property(thrown, (error) => sortRejection(error) !== 'unsent'),
      { seed: 1, numRuns: +(process.env.PROPERTY_RUNS ?? 500) },
    );
  });
});

// Node has had `getBuiltinModule` since 20.16.
describe.skipIf(!process.getBuiltinModule)('watchFirstHop', () => {
  async function neverLeft(send) {
    const [sent, proves] = watchFirstHop(send);
    return proves(await rejection(sent));
  }

  test('a refused connection and a name that does not resolve are proof', async () => {
    const url = await closedPort();
    expect(await neverLeft(() => fetch(url, POST))).toBe(true);
    expect(await neverLeft(() => fetch(new Request(url, POST)))).toBe(true);
    expect(await neverLeft(() => fetchResolving(notFound))).toBe(true);
  });

  test('a lost answer is no proof', async () => {
    const { url } = await startServer(reset);
    expect(await neverLeft(() => fetch(url, POST))).toBe(false);
  });

  test('of two calls that end in the same refusal, only the one that was not redirected never left', async () => {
    const closed = await closedPort();
    const { url } = await startServer(redirectTo(closed));
    const calls = [url, closed, url, closed].map((target) => neverLeft(() => fetch(target, POST)));
    expect(await Promise.all(calls)).toEqual([false, true, false, true]);
  });

  test('a server that redirects to the same URL and then stops did get the request', async () => {
    const server = createServer((_request, response) => {
      server.close();
      response.writeHead(303, { location: '/', connection: 'close' }).end();
    });
    const url = await listen(server);
    const [sent, proves] = watchFirstHop(() => fetch(url, POST));
    const error = await rejection(sent);
    expect([sortRejection(error), proves(error)]).toEqual(['unsent', false]);
  });

  test('there is no proof for a fetch that sends twice or fails in its own words', async () => {
    const [closed, { url }] = [await closedPort(), await startServer()];
    const sends = [
      () => Promise.resolve().then(() => fetch(url, POST).then(() => fetch(closed, POST))),
      () => Promise.all([fetch(closed, POST), fetch(url, POST)]),
      () => fetch(url, POST).then(() => fetch(closed, POST)),
      () => fetch(closed, POST).catch(() => Promise.reject(new Error('my own'))),
    ];
    for (const send of sends) expect(await neverLeft(send)).toBe(false);
  });

  test('a watch inside a watch leaves both their proof', async () => {
    const url = await closedPort();
    const [[sent, inner], outer] = watchFirstHop(() => watchFirstHop(() => fetch(url, POST)));
    const error = await rejection(sent);
    expect([inner(error), outer(error)]).toEqual([true, true]);
  });
});
