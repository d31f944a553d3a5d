import { expect, test } from 'vitest';
import { run } from '../support/own-process.ts';

test.each([
  ['one after another', 'for (let at = 0; at < 1e5; at++) await call(at)'],
  ['all at once', 'await Promise.all(Array.from({ length: 1e5 }, (_, at) => call(at))).then(() => {})'],
])('100,000 origins, %s, leave under 20 MB', { timeout: 120_000 }, async (_name, calls) => {
  const program = `
      const api = valveFetch(async () => ({ status: 200 }));
      const call = (at) => api('https://host' + at + '.test/');
      const before = await heapMb();
      ${calls};
      console.log(JSON.stringify({ grownMb: await heapMb() - before, valves: listValves().length }))`;
  const { grownMb, valves } = await run(program);
  expect(valves).toBe(500);
  expect(grownMb).toBeLessThan(20);
});
