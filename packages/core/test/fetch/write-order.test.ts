import { expect, test } from 'vitest';
import { AT_ONCE, as, resultsOf, stage } from './stage.ts';

const put = (version, more) => ({ method: 'PUT', body: `${version}`, ...more });
const restart =
  (forS) =>
  ({ atS }) =>
    atS > 0.5 && atS < 0.5 + forS ? 502 : 200;
const appliedIn = (seen) => seen.filter(({ status }) => status === 200).map(({ body }) => body);

/** A write to /docs/1 is waiting out what looks like an outage. */
async function behindStuckWrite() {
  const scene = stage(({ body }) => (body === 'stuck' ? 502 : 200));
  const controller = new AbortController();
  await scene.call('/docs/1', put(0));
  const stuck = scene.start('/docs/1', put('stuck', { signal: controller.signal }));
  await scene.clock.until(scene.clock.sleep(0.6));
  return { ...scene, stuck, controller };
}

test.each([
  [1, 1.7],
  [1, 3.6],
  [2, 2],
  [0.3, 2.5],
  [0.3, 4.4],
])('versions that are saved %f s apart through a restart of %f s land in order', async (gapS, forS) => {
  const scene = stage(restart(forS));
  const count = Math.ceil((forS + 1) / gapS) + 1;
  expect(resultsOf(await scene.steadily(count, gapS, (nth) => ['/docs/1', put(nth)]))).toEqual([200]);
  expect(appliedIn(scene.seen)).toEqual(Array.from({ length: count }, (_, nth) => `${nth}`));
});

test('a PUT that waited does not bring back what a later DELETE removed', async () => {
  const scene = stage(restart(2.4));
  await scene.steadily(3, 1.5, (nth) => ['/docs/1', nth < 2 ? put(nth) : { method: 'DELETE' }]);
  expect(scene.seen.at(-1)).toMatchObject({ method: 'DELETE', status: 200 });
});

test.each([
  ['another URL', '/docs/2', put(1)],
  ['another user', '/docs/1', as('bob', put(1))],
  ['a read', '/docs/1', {}],
  ['a call with no patience', '/docs/1', put(1, { valve: { patienceS: 0 } })],
])('%s does not wait for an earlier write', async (_name, path, init) => {
  expect(await (await behindStuckWrite()).call(path, init)).toMatchObject(AT_ONCE);
});

test('a write that can never succeed costs later ones its patience, but loses none of them', async () => {
  const scene = await behindStuckWrite();
  const ends = await scene.steadily(8, 0.5, (nth) => ['/docs/1', put(nth + 1)]);
  expect([(await scene.stuck).result, ...resultsOf(ends)]).toEqual([502, 200]);
  expect(ends[0].tookS).toBeLessThan(5);
});

test('a write goes on as soon as the one before it is aborted', async () => {
  const { clock, start, controller } = await behindStuckWrite();
  const later = start('/docs/1', put(1));
  controller.abort();
  expect(await clock.until(later)).toMatchObject(AT_ONCE);
});

test('a pool that writes to one URL goes side by side again after a restart', async () => {
  const { clock, start } = stage(restart(2));
  const work = async () => {
    for (let nth = 0; nth < 100; nth++) expect((await start('/users', put(nth))).result).toBe(200);
  };
  await clock.until(Promise.all(Array.from({ length: 10 }, work)));
  // One at a time, the calls after the restart would take 15 s.
  expect(clock.now()).toBeLessThan(8);
});

test('a write that others wait for does not sleep through the end of the outage', async () => {
  const { steadily, seen } = stage(restart(7), { patienceS: 10 });
  await steadily(8, 1, (nth) => ['/docs/1', put(nth)]);
  expect(seen.find(({ body, status }) => body === '1' && status === 200).atS).toBeLessThan(8.6);
});

test.each([1, 2, 3])('writes of two methods that come as a %i s outage ends keep their order too', async (forS) => {
  const { call, clock, steadily, seen } = stage(restart(forS), { latencyS: 0.003 });
  await call('/docs/1', put('first'));
  await clock.advance(0.51);
  const count = 3 * forS + 3;
  await steadily(count, 0.333, (nth) => ['/docs/1', put(nth, nth % 3 === 2 && { method: 'DELETE' })]);
  expect(appliedIn(seen).slice(1)).toEqual(Array.from({ length: count }, (_, nth) => `${nth}`));
});
