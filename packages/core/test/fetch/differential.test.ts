import { expect, test } from 'vitest';
import { startServer } from '../support/server.ts';
import { compare } from './differential/matrix.ts';
import { createHandler } from './differential/server.ts';

test('server and caller see the same as with plain fetch', { timeout: 180_000 }, async () => {
  const handle = createHandler();
  const handler = (request, response, { body }) => handle(request, response, body);
  const [base, other] = [await startServer(handler), await startServer(handler)];
  const { reachedServer, plain, ours } = await compare(base.url, other.url);
  expect(reachedServer).toBeGreaterThan(200);
  expect(ours).toEqual(plain);
});
