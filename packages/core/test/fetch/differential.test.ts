import { expect, test } from 'vitest';
import { startServer } from '../support/server.ts';
import { compare, compareInSequence } from './differential/matrix.ts';
import { createHandler } from './differential/server.ts';

test('server and caller see the same as with plain fetch', { timeout: 180_000 }, async () => {
  const handle = createHandler();
  const handler = (request, response, { body }) => handle(request, response, body);
  const [base, other] = [await startServer(handler), await startServer(handler)];
  const { reachedServer, plain, ours } = await compare(base.url, other.url);
  expect(reachedServer).toBeGreaterThan(200);
  expect(ours).toEqual(plain);
});

test('failures in a row on one client are those of plain fetch, and spoil no later call', {
  timeout: 180_000,
}, async () => {
  const handle = createHandler();
  const { url } = await startServer((request, response, { body }) => handle(request, response, body));
  const { plain, ours } = await compareInSequence(url);
  for (const [name, seen] of Object.entries(plain)) {
    expect([name, seen[0].caller, seen.at(-1).caller.status]).toEqual([name, expect.stringMatching(/Error: /), 200]);
    expect.soft(ours[name], name).toEqual(seen);
  }
});
