import { describe, expect, test } from 'vitest';
import { run } from '../support/own-process.ts';
import { hang, inTurn, reset, stall, startServer } from '../support/server.ts';

describe('a process', { timeout: 110_000 }, () => {
  test('import and creation start no timer, controller or random draw', async () => {
    const traps = `
      const used = [];
      for (const name of ['setTimeout', 'setInterval', 'AbortController']) globalThis[name] = function () { used.push(name) };
      Math.random = crypto.getRandomValues = crypto.randomUUID = () => used.push('random')`;
    expect(
      await run('valveFetch(fetch, { deadlineS: 1 }); createValveFetch(); console.log(JSON.stringify(used))', traps),
    ).toEqual([]);
  });

  test("works without the parts of the platform that React Native's lacks", async () => {
    const strip = `
      Request;
      delete AbortSignal.any, delete AbortSignal.prototype.throwIfAborted;
      for (const name of ['DOMException', 'FinalizationRegistry', 'WeakRef', 'ReadableStream']) delete globalThis[name]`;
    const program = `
      const signal = Object.assign(new EventTarget(), { aborted: false });
      const answers = [{ status: 503 }, Promise.reject('offline'), { status: 200 }, { status: 201, body: {} }, new Promise(() => {})];
      answers[1].catch(() => {});
      const api = valveFetch(async () => answers.shift(), { retryDelayS: 0, deadlineS: 50, trackBody: true });
      const call = () => api('https://a.test/', { signal }).then(({ status }) => status, ({ name }) => name);
      const results = [await call(), await call(), call()];
      signal.dispatchEvent(new Event('abort'));
      console.log(JSON.stringify(await Promise.all(results)))`;
    expect(await run(program, strip)).toEqual([200, 201, 'AbortError']);
  });

  test('exits when it is done, whatever timeouts, pauses and cooldowns are left', async () => {
    const pause = { status: 429, headers: { 'retry-after': '3000' } };
    const server = await startServer(inTurn(200, 200, pause));
    const program = `
      const api = createValveFetch({ deadlineS: 4000, failureByTimeoutS: 4000, bodyIdleTimeoutS: 4000, trackBody: true,
        maxRetryCount: 0, maxRetryAfterS: 4000, fullCloseAfterNFailures: 1, fullCloseDurationS: 4000 });
      await (await api('${server.url}')).text();
      globalThis.unread = await api('${server.url}');
      console.log((await api('${server.url}')).status)`;
    expect(await run(program)).toBe(429);
  });

  test('stays for a retry and for the queue', async () => {
    const program = `
      const statuses = [503, 200, 200, 503, 200];
      const stub = async () => ({ status: statuses.shift() });
      const api = valveFetch(stub, { maxReqPerSecond: 5, ratePeriodS: 0.2 });
      Promise.all([api('https://a.test/'), api('https://a.test/')])
        .then(() => fetchRetry(stub, 'https://a.test/'))
        .then(() => console.log(statuses.length))`;
    expect(await run(program)).toBe(0);
  });

  test('has no unhandled rejection, however calls and bodies end', async () => {
    const cutOff = (request, response) => void response.write('part', () => reset(request));
    const handlers = [hang, reset, stall(), stall(503), cutOff, () => 503, () => 200];
    const server = await startServer((request, response) => handlers[request.url.slice(1)](request, response));
    const program = `
      const calls = [];
      for (const options of [{}, { deadlineS: 0.2 }, { failureByTimeoutS: 0.1 }, { trackBody: true, bodyIdleTimeoutS: 0.1 }])
        for (let path = 0; path < ${handlers.length}; path++)
          for (const use of [() => {}, (response) => response.text(), (response) => response.body.cancel()]) {
            const request = new Request('${server.url}/' + path, { method: 'PUT', body: 'x' });
            const api = createValveFetch({ retryDelayS: 0.01, ...options });
            calls.push(api(request, { signal: AbortSignal.timeout(700) }).then(use));
          }
      const { length } = await Promise.allSettled(calls);
      await sleep(700);
      await heapMb();
      console.log(length);
      process.exit()`;
    expect(await run(program)).toBe(84);
  });

  test.each([{}, { failureByTimeoutS: 100 }])(
    '100,000 calls on one signal with %j give no warning and no growth',
    async (options) => {
      const program = `
      const { signal } = new AbortController();
      const api = valveFetch(async () => ({ status: 200, body: {} }), ${JSON.stringify(options)});
      const wave = () => Promise.all(Array.from({ length: 1000 }, () => api('https://a.test/', { signal }))).then(() => sleep(0));
      await wave();
      const before = await heapMb();
      for (let waves = 0; waves < 100; waves++) await wave();
      console.log(await heapMb() - before)`;
      expect(await run(program)).toBeLessThan(3);
    },
  );

  test.each(['valveFetch(sink)(request)', 'fetchRetry(sink, request)'])(
    '%s never buffers a large upload',
    async (call) => {
      const program = `
      let left = 256;
      let heldMb;
      const body = new ReadableStream({ pull: (controller) => left-- ? controller.enqueue(new Uint8Array(1e6)) : controller.close() });
      const request = new Request('https://a.test/', { method: 'PUT', body, duplex: 'half' });
      async function sink(input) {
        await input.body.pipeTo(new WritableStream());
        await heapMb();
        heldMb = process.memoryUsage().arrayBuffers / 1e6;
        return new Response();
      }
      await ${call};
      console.log(heldMb)`;
      expect(await run(program)).toBeLessThan(10);
    },
  );
});
