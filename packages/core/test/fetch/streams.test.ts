import { describe, expect, test } from 'vitest';
import { TimeoutException } from '../../src/index.ts';
import { inTurn, stall, startServer } from '../support/server.ts';
import { testClock } from '../support/test-clock.ts';
import { client, collect, rejection, sleep, stats, until } from './helpers.ts';

/** A server that sends the headers, and leaves the rest of each answer to the test. */
async function startStreamer() {
  const answers = [];
  const server = await startServer((_request, response) => {
    response.flushHeaders();
    answers.push(response);
  });
  return { ...server, answers };
}

const freed = () => until(() => stats().inFlight === 0);

describe('trackBody', () => {
  test('holds the slot until the body ends', async () => {
    const server = await startStreamer();
    const api = client({ trackBody: true, maxSimultaneousRequests: 1 });
    const text = (await api(server.url)).text();
    const second = api(server.url);
    server.answers[0].write('a');
    await collect();
    expect(stats()).toMatchObject({ inFlight: 1, queued: 1 });
    server.answers[0].end('b');
    expect(await text).toBe('ab');
    await (await second).body.cancel();
    await freed();
  });

  test.each([
    ['is cancelled', (response) => response.body.cancel()],
    [
      'is left in a loop',
      async (response) => {
        for await (const _ of response.body) break;
      },
    ],
    ['is aborted', (response, controller) => (controller.abort(), rejection(response.text()))],
    ['breaks off', (response, _controller, answer) => (answer.destroy(), rejection(response.text()))],
  ])('frees it when the body %s', async (_name, end) => {
    const server = await startStreamer();
    const controller = new AbortController();
    const response = await client({ trackBody: true, deadlineS: 100 })(server.url, { signal: controller.signal });
    server.answers[0].write('a');
    await collect();
    expect(stats().inFlight).toBe(1);
    await end(response, controller, server.answers[0]);
    await freed();
    await until(() => server.requests[0].closed);
  });

  test.each([0, 10, 1e6])('frees it when a body is abandoned after %i bytes', async (size) => {
    const server = await startStreamer();
    await client({ trackBody: true, deadlineS: 100 })(server.url).then(() => {});
    server.answers[0].write(Buffer.alloc(size));
    await until(async () => (await collect(), stats().inFlight === 0));
    await until(() => server.requests[0].closed);
  });

  test('a small body that nobody reads frees it on arrival, and can be read later', async () => {
    const server = await startStreamer();
    const response = await client({ trackBody: true })(server.url);
    for (const chunk of 'abc') await sleep(5, server.answers[0].write(chunk));
    server.answers[0].end();
    await freed();
    expect(await response.text()).toBe('abc');
  });

  test('holds none for a failure, a 404, a 204 or a HEAD', async () => {
    const server = await startServer(inTurn(stall(503), stall(404), 204, 200));
    const api = client({ trackBody: true, maxRetryCount: 0 });
    for (const method of ['GET', 'GET', 'GET', 'HEAD']) {
      await api(server.url, { method });
      expect(stats().inFlight).toBe(0);
    }
  });

  test('keeps what the response says of itself, in clones too', async () => {
    const server = await startServer(
      inTurn({ status: 302, headers: { location: '/there' } }, (request) => {
        request.socket.end(
          'HTTP/1.1 206 Частично\r\nset-cookie: a=1\r\nset-cookie: b=2\r\ncontent-length: 2\r\n\r\nok',
        );
      }),
    );
    const response = await client()(server.url, { valve: { trackBody: true } });
    for (const each of [response.clone().clone(), response]) {
      expect(each).toMatchObject({
        url: `${server.url}/there`,
        redirected: true,
        type: 'basic',
        status: 206,
        statusText: 'Частично',
      });
      expect(each.headers.getSetCookie()).toEqual(['a=1', 'b=2']);
      expect(await each.text()).toBe('ok');
    }
  });

  test('reads only a little ahead of a slow reader', async () => {
    let pulled = 0;
    const endless = new ReadableStream({ pull: (controller) => controller.enqueue(new Uint8Array(1024), pulled++) });
    const response = await client({ fetch: async () => new Response(endless), trackBody: true })('https://a.test/');
    await sleep(50);
    expect(pulled).toBeLessThan(70);
    await response.body.cancel();
  });
});

describe('bodyIdleTimeoutS', () => {
  test('counts from the last chunk, then fails the body and frees the socket and the slot', async () => {
    const server = await startStreamer();
    const clock = testClock();
    const reader = (await client({ clock, bodyIdleTimeoutS: 5, trackBody: true })(server.url)).body.getReader();
    for (const chunk of 'abc') {
      const read = reader.read();
      await clock.advance(4);
      server.answers[0].write(chunk);
      expect(Buffer.from((await read).value).toString()).toBe(chunk);
    }
    const error = rejection(reader.read());
    await clock.advance(5);
    expect(await error).toBeInstanceOf(TimeoutException);
    await freed();
    await until(() => server.requests[0].closed);
  });

  test('does not blame the server for a slow reader, and alone holds no slot', async () => {
    const server = await startStreamer();
    const clock = testClock();
    const response = await client({ clock, bodyIdleTimeoutS: 5 })(server.url);
    expect(stats().inFlight).toBe(0);
    await clock.advance(100);
    server.answers[0].end('late');
    expect(await response.text()).toBe('late');
    expect(stats().inFlight).toBe(0);
  });
});
