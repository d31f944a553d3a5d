import { expect, test } from 'vitest';
import { playRow } from '../src/limiters/play-row.ts';
import { findNginx } from '../src/limiters/proxies.ts';
import { ROWS } from '../src/limiters/rows.ts';

// How long it takes is for the benchmark to judge. Here a call only has to end before the run is cut off.
test.skipIf(!findNginx())(
  "calls get through nginx's limit_req, where plain fetch loses them",
  { timeout: 120_000 },
  async () => {
    const row = ROWS.find(({ title }) => title === 'nginx, steady arrivals');
    expect((await playRow(row, 'plain fetch')).succeeded).toBeLessThan(0.9);
    const ours = await playRow(row, 'valveFetch');
    expect(ours.succeeded).toBeGreaterThanOrEqual(0.99);
    expect(ours.requestsACall).toBeLessThan(2);
  },
);
