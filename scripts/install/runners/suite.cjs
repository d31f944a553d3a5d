// What each test runner runs. Nothing here resets the valves between tests: the documented set-up has to.
const assert = require('node:assert/strict');

const URL = 'https://api.test/';
const BUSY = { status: 429, headers: { 'retry-after': '30' } };

/** Has the global fetch give these answers in turn, the last one for ever. Returns the URLs that it is asked for. */
function serve(...answers) {
  const calls = [];
  globalThis.fetch = async (url) => new Response('', answers[calls.push(url) - 1] ?? answers.at(-1));
  return calls;
}

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/** `copies` are two copies of core. `timers` has `fake()`, `real()` and an async `advance(ms)`. */
module.exports = function suite({ test, timers, copies, layers, testing }) {
  const [core] = copies;
  const fragile = copies.map((copy) => copy.createValveFetch({ maxRetryCount: 0, fullCloseAfterNFailures: 2 }));
  const patient = core.createValveFetch();
  const slow = core.createValveFetch({ maxReqPerSecond: 5, ratePeriodS: 0.2 });
  const layered = core.createValveFetch({ maxSimultaneousRequests: 1, use: [layers.dedupe(), layers.hedge()] });
  const valve = core.createValve({ name: 'db', fullCloseAfterNFailures: 1, fullCloseDurationS: 30, eventReporter: {} });

  const faked = (name, body) =>
    test(name, async () => {
      timers.fake();
      await body().finally(timers.real);
    });

  test('has two copies of core', () => assert.notEqual(copies[0].valveFetch, copies[1].valveFetch));

  // Twice, so that each test also follows the others, with fake timers switched on and off in between.
  for (const round of [1, 2]) {
    test(`an earlier test's open circuit is forgotten, ${round}`, async () => {
      serve({ status: 500 });
      for (const api of fragile) {
        assert.deepEqual([(await api(URL)).status, (await api(URL)).status], [500, 500]);
        await assert.rejects(api(URL), { name: 'CircuitBreakerException' });
      }
    });

    faked(`Retry-After passes in fake time, ${round}`, async () => {
      const calls = serve(BUSY, {});
      const call = patient(URL);
      await timers.advance(29_000);
      assert.equal(calls.length, 1);
      await timers.advance(31_000);
      assert.equal(calls.length, 2);
      assert.equal((await call).status, 200);
    });

    faked(`a circuit cools down in fake time, ${round}`, async () => {
      await assert.rejects(valve.run(() => Promise.reject(new Error('down'))));
      await timers.advance(29_000);
      await assert.rejects(valve.run(Date), { name: 'CircuitBreakerException' });
      await timers.advance(1000);
      await valve.run(Date);
    });

    faked(`a layer's timer fires in fake time, ${round}`, async () => {
      let sent = 0;
      const fetch = () => (sent++ ? Promise.resolve(new Response()) : new Promise(() => {}));
      const call = core.createValveFetch({ fetch, use: [layers.hedge({ afterS: 20, maxExtraPercentage: 100 })] })(URL);
      await timers.advance(19_000);
      assert.equal(sent, 1);
      await timers.advance(2000);
      assert.equal((await call).status, 200);
    });

    // The runner fails on an unhandled rejection, and the next test on a request that comes late.
    faked(`calls can be left waiting, ${round}`, async () => {
      const calls = serve(BUSY);
      for (const api of [patient, layered, layered]) api(URL);
      layered(`${URL}other`);
      await timers.advance(1000);
      assert.ok(calls.length >= 2);
    });

    test(`real time is right again, ${round}`, async () => {
      const calls = serve({});
      const startedAtMs = performance.now();
      await Promise.all([slow(URL), slow(URL), slow(URL)]);
      assert.ok(performance.now() - startedAtMs > 390);
      assert.equal(calls.length, 3);
    });
  }

  test('a reset ends a call that its caller waits for', async () => {
    serve(BUSY);
    const call = patient(URL);
    await sleep(10);
    testing.resetValves();
    await assert.rejects(call, { name: 'AbortError' });
  });

  test('the switch makes each copy a plain fetch', async () => {
    const calls = serve({ status: 500 });
    testing.bypassValves();
    for (const { valveFetch } of copies) assert.equal((await valveFetch(URL)).status, 500);
    testing.bypassValves(false);
    assert.deepEqual(calls, [URL, URL]);
  });
};
