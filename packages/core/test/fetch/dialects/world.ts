import { onTestFinished, vi } from 'vitest';
import { testClock } from '../../support/test-clock.ts';
import { createValveFetch } from '../../../src/index.ts';
import '../helpers.ts';
import { imitate } from './imitations.ts';

const EPOCH_S = 2_000_000_000.25;
const ONE_WAY_S = 0.03;

/** A client on a test clock. `route(url, init)` picks the imitation that answers, out of those made by `imitate`. */
export function world(route, options) {
  const clock = testClock();
  const now = () => EPOCH_S + clock.now();
  const date = vi.spyOn(Date, 'now').mockImplementation(() => now() * 1000);
  onTestFinished(() => date.mockRestore());
  const travel = () => clock.sleep(ONE_WAY_S * (0.5 + clock.random()));

  async function fetch(url, init) {
    await travel();
    const response = await route(url, init).fetch();
    await travel();
    return response;
  }
  const send = createValveFetch({ ...options, clock, fetch });

  /** Makes `count` calls, `width` at a time. Gives their statuses. */
  async function batch(count, width, argumentsOf) {
    const statuses = [];
    let next = 0;
    const worker = async () => {
      while (next < count) statuses.push(await send(...argumentsOf(next++)).then(({ status }) => status, String));
    };
    await Promise.all(Array.from({ length: width }, worker));
    return statuses;
  }
  return { clock, batch, imitate: (name, quota) => imitate(name, { ...quota, now }) };
}
