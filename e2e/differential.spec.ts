import { clientNames } from '../packages/core/test/fetch/differential/matrix.ts';
import { createHandler } from '../packages/core/test/fetch/differential/server.ts';
import { expect, test } from './support/test.ts';

const entry = new URL('../packages/core/test/fetch/differential/matrix.ts', import.meta.url);

for (const name of clientNames) {
  test(`server and caller see the same as with plain fetch: ${name}`, async ({ page, serve }) => {
    test.slow();
    const answer = createHandler();
    const handle = async (request, response) => answer(request, response, Buffer.concat(await request.toArray()));
    const [site, other] = [await serve({ entry, handle }), await serve({ handle })];
    await page.goto(site.url);

    const { plain, ours } = await page.evaluate((args) => app.compare(...args), [name, site.url, other.url]);
    expect(Object.values(plain).filter(({ server }) => server.length).length).toBeGreaterThan(200);
    expect(plain['an opaque answer'].caller.type).toBe('opaque');
    expect(ours).toEqual(plain);
  });
}
