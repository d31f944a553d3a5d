import { createHandler } from '../packages/core/test/fetch/differential/server.ts';
import { expect, test } from './support/test.ts';

const entry = new URL('../packages/core/test/fetch/differential/matrix.ts', import.meta.url);

test('server and caller see the same as with plain fetch', async ({ page, serve }) => {
  test.slow();
  const answer = createHandler();
  const handle = async (request, response) => answer(request, response, Buffer.concat(await request.toArray()));
  const [site, other] = [await serve({ entry, handle }), await serve({ handle })];
  await page.goto(site.url);

  const { reachedServer, plain, ours } = await page.evaluate((urls) => app.compare(...urls), [site.url, other.url]);
  expect(reachedServer).toBeGreaterThan(200);
  expect(ours).toEqual(plain);
});

for (const options of [null, {}, { failureByTimeoutS: 60 }, { deadlineS: 60, trackBody: true }]) {
  const client = options ? JSON.stringify(options) : 'plain fetch';
  test(`an abort reaches a body after a garbage collection: ${client}`, async ({ page, serve }) => {
    const site = await serve({ entry, handle: createHandler() });
    await page.goto(site.url);
    const abort = await page.evaluateHandle((args) => app.readStalledBodies(...args), [site.url, options]);
    for (let round = 0; round < 3; round++) await page.requestGC();
    const ends = () => abort.evaluate((run) => Object.values(run()));
    await expect.poll(ends).toEqual(Array(4).fill('AbortError'));
  });
}
