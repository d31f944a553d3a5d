import { expect, test } from 'vitest';
import { startServer } from '../support/server.ts';
import { clientNames, compare } from './differential/matrix.ts';
import { createHandler } from './differential/server.ts';

test.each(clientNames)('server and caller see the same as with plain fetch: %s', { timeout: 120_000 }, async (name) => {
  const handle = createHandler();
  const handler = (request, response, { body }) => handle(request, response, body);
  const [base, other] = [await startServer(handler), await startServer(handler)];
  const { plain, ours } = await compare(name, base.url, other.url);
  expect(Object.values(plain).filter(({ server }) => server.length).length).toBeGreaterThan(200);
  expect(ours).toEqual(plain);
});
