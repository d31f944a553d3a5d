import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { CircuitValveException, fetchRetry, listValves, reportLayer } from '../../src/index.ts';
import { hang, reset, startServer } from '../support/server.ts';
import { client, recordEvents, rejection } from './helpers.ts';

test('no event, statistic or error of ours holds a header, a body, a credential or a query value', async () => {
  const failure = { status: 503, headers: { 'x-token': 'SECRET', 'retry-after-ms': '1' }, body: 'SECRET' };
  const handlers = { '/fail': () => failure, '/reset': reset, '/hang': hang };
  const server = await startServer((request) => handlers[request.url.split('?')[0]](request));
  const init = { method: 'PUT', headers: { authorization: 'SECRET' }, body: 'SECRET' };
  const events = recordEvents();
  const errors = [];
  const api = client({
    use: [(next) => (input, given) => (reportLayer(given, 'layer', 'passed'), next(input, given))],
    fallback: (error) => Promise.reject(error),
  });
  const urls = [
    `${server.url}/fail?token=SECRET#SECRET`,
    `${server.url}/reset?token=SECRET`,
    `${server.url.replace('//', '//SECRET:SECRET@')}/fail`,
    'http://SECRET:SECRET@[/?SECRET',
    '/relative?token=SECRET',
    'user:SECRET@host/path',
    'data:SECRET',
  ];
  for (const url of urls) {
    errors.push(await rejection(api(url, init)));
    errors.push(await rejection(fetchRetry(fetch, url, { delay: 0, retries: 1, fetchOptions: init })));
  }
  errors.push(await rejection(api(new Request(urls[0], init))));
  errors.push(await rejection(api(`${server.url}/hang?SECRET`, { ...init, valve: { deadlineS: 0.05 } })));
  for (const valve of listValves()) valve.open();
  errors.push(await rejection(api(urls[0], init)));

  const ours = errors.filter((error) => error instanceof CircuitValveException);
  expect(new Set(ours.map(({ code }) => code))).toEqual(new Set(['HTTP_STATUS', 'TIMEOUT', 'CIRCUIT_OPEN']));
  expect(events.map(({ type }) => type)).toEqual(
    expect.arrayContaining(['layer', 'call', 'retry', 'pause', 'rejected']),
  );
  const everything = [events, ours, listValves().map((valve) => [valve.stats(), valve.recent()])];
  expect(inspect(everything, { depth: null, maxArrayLength: null }) + JSON.stringify(everything)).not.toMatch(
    /SECRET/i,
  );
});
