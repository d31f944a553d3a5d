import { describe, expect, test } from 'vitest';
import { DIALECTS } from './imitations.ts';
import { world } from './world.ts';

const all = (count, status) => Array(count).fill(status);
const write = (n) => [`https://api.test/items/${n}`, { method: 'POST', body: 'tea' }];

const SHORT = { limit: 5, windowS: 2 };
const LONG = { limit: 40, windowS: 20 };
const MINUTE = { limit: 10, windowS: 60 };
/** Shopify's bucket never takes a minute to drain. With no header to go by, only a short window is always outlasted. */
const QUOTAS = { shopify: [SHORT, LONG], stripe: [SHORT, { limit: 25, windowS: 1 }], gemini: [SHORT] };
/** Their short windows look rounded up, until one early try has been refused. */
const RESET_ON_THE_SECOND = ['github', 'x', 'okta', 'gitlab'];
/** A count of tokens does not say how many requests are left. */
const countsTokens = (name) => name.endsWith('Tokens');

describe.each(Object.keys(DIALECTS))('%s', (name) => {
  describe.each(QUOTAS[name] ?? [SHORT, LONG, MINUTE])('three times $limit in $windowS s', (quota) => {
    const count = 3 * quota.limit;

    test.each([count, 4, 1])('%i at a time', async (width) => {
      const { clock, batch, imitate } = world(() => api);
      const api = imitate(name, quota);
      expect(await clock.until(batch(count, width, write))).toEqual(all(count, 200));
      expect(api.served).toBe(count);
      const earlyTries = +(quota === SHORT && RESET_ON_THE_SECOND.includes(name));
      if (api.announces && !countsTokens(name)) expect(api.refused).toBe(Math.max(width - quota.limit, 0) + earlyTries);
    });
  });
});

test.each([30, 4, 1])("`readRateLimit` gets %i at a time through Gemini's minute", async (width) => {
  const readRateLimit = async (response) => {
    const { error } = await response.clone().json();
    return error && { retryAfterS: parseFloat(error.details[0].retryDelay) };
  };
  const { clock, batch, imitate } = world(() => api, { readRateLimit });
  const api = imitate('gemini', MINUTE);
  expect(await clock.until(batch(30, width, write))).toEqual(all(30, 200));
  expect(clock.now()).toBeLessThan(2.5 * MINUTE.windowS);
});

describe('the scope of a quota', () => {
  const QUOTA = { limit: 12, windowS: 30 };
  const ROUTES = ['repos', 'users', 'orgs', 'gists', 'teams', 'issues'];
  const anyRoute = (n) => [`https://api.test/${ROUTES[n % ROUTES.length]}/${n}`];

  /** Spends a quota and leaves calls waiting for it. Gives the seconds that some other calls then take. */
  async function delayBeside({ clock, batch }, spending, others, count = 4) {
    const backlog = batch(2 * QUOTA.limit, 3, spending);
    await clock.advance(5);
    const startS = clock.now();
    expect(await clock.until(batch(count, 2, others))).toEqual(all(count, 200));
    const delayS = clock.now() - startS;
    expect(await clock.until(backlog)).toEqual(all(2 * QUOTA.limit, 200));
    return delayS;
  }

  function github() {
    const scene = world((url) => (url.includes('/search/') ? search : core));
    const [core, search] = ['core', 'search'].map((bucket) => scene.imitate('github', { ...QUOTA, bucket }));
    return { ...scene, core };
  }
  const searching = (n) => [`https://api.test/search/code?q=${n}`];

  test.each([1, 4])('routes that name one bucket wait for it together, %i at a time', async (width) => {
    const { clock, batch, core } = github();
    expect(await clock.until(batch(36, width, anyRoute))).toEqual(all(36, 200));
    expect(core.refused).toBe(0);
  });

  test('so do items that go by a name and not by a number', async () => {
    const { clock, batch, core } = github();
    const named = (n) => [`https://api.test/repos/${'abcdef'[n % 6]}/${'x'.repeat(n + 1)}/issues`];
    expect(await clock.until(batch(36, 2, named))).toEqual(all(36, 200));
    expect(core.refused).toBe(0);
  });

  test('a spent bucket does not hold one that has yet to be used', async () => {
    expect(await delayBeside(github(), anyRoute, searching)).toBeLessThan(1);
  });

  test('a spent bucket does not hold one that is known', async () => {
    const scene = github();
    await scene.clock.until(scene.batch(1, 1, searching));
    expect(await delayBeside(scene, anyRoute, searching)).toBeLessThan(1);
  });

  test('a narrow bucket does not hold the wide one', async () => {
    expect(await delayBeside(github(), searching, anyRoute)).toBeLessThan(1);
  });

  test('nor does one channel hold another, though Discord gives their buckets one name', async () => {
    const scene = world((url) => channels[url.split('/')[4]]);
    const channels = [0, 1].map(() => scene.imitate('discord', QUOTA));
    const post = (channel) => () => [`https://api.test/channels/${channel}/messages`, { method: 'POST' }];
    expect(await delayBeside(scene, post(0), post(1))).toBeLessThan(1);
    expect(channels.map(({ refused }) => refused)).toEqual([0, 0]);
  });

  test.each(Object.keys(DIALECTS))("%s: one user's quota does not hold another's", async (name) => {
    const scene = world((_url, init) => users[init.headers.authorization]);
    const quota = QUOTAS[name] ? { ...QUOTA, windowS: 8 } : QUOTA;
    const users = { alice: scene.imitate(name, quota), bob: scene.imitate(name, quota) };
    const as = (authorization) => (n) => [`https://api.test/items/${n}`, { headers: { authorization } }];
    expect(await delayBeside(scene, as('alice'), as('bob'))).toBeLessThan(1);
  });
});
