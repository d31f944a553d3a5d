import { createServer } from 'node:http';
import type { Fetch } from '@valve-fetch/core';
import { listen } from '../../../../support/listen.ts';

interface SuiteTest {
  id: string;
  kind?: string;
  browser_only?: boolean;
  depends_on?: string[];
}

/** Headers that the suite adds to name a request, and that no answer depends on. */
export const SUITE_HEADERS: string[] = ['req-num', 'test-id', 'test-name'];

/** The package has no types. */
const load = (path: string) => import(`http-cache-tests/${path}.mjs`);

/**
 * The suite keeps fetch's own cache modes out of its way with `no-store`, which a layer would obey. Its two harmless
 * headers stop fetch from adding `no-cache` to a conditional request, but it forgets them where a test sets others.
 */
function asSuiteMeansIt(client: Fetch): Fetch {
  return (url, { cache: _mode, ...init } = {}) => {
    const headers = new Headers(init.headers);
    if (!headers.has('pragma')) headers.set('pragma', 'foo');
    if (!headers.has('cache-control')) headers.set('cache-control', 'nothing-to-see-here');
    return client(url, { ...init, headers });
  };
}

/**
 * Runs http-tests/cache-tests on loopback, with `client` in the place of a shared cache. As in the suite's own reports,
 * a test passes only if those that it depends on do.
 */
export async function runCacheSuite(client: Fetch): Promise<{ required: number; failed: string[] }> {
  const [config, { makeCacheTest, testResults }, { default: groups }] = await Promise.all(
    ['client/config', 'client/test', 'tests/index'].map(load),
  );
  const routes = new Map<string | undefined, { default: (...args: unknown[]) => void }>();
  for (const name of ['config', 'state', 'test']) routes.set(name, await load(`server/handle-${name}`));
  const server = createServer((request, response) => {
    const [, route, ...rest] = request.url!.split('?')[0]!.split('/');
    routes.get(route)!.default(rest, request, response);
  });

  const all: SuiteTest[] = structuredClone(groups).flatMap(({ tests }: { tests: SuiteTest[] }) => tests);
  const tests = new Map(all.filter((test) => !test.browser_only).map((test) => [test.id, test]));
  const required = [...tests.values()].filter(({ kind = 'required' }) => kind === 'required').map(({ id }) => id);
  const needed = new Set(required);
  for (const id of needed) for (const other of tests.get(id)!.depends_on ?? []) needed.add(other);

  for (const id of Object.keys(testResults)) delete testResults[id];
  config.setBaseUrl(await listen(server));
  config.setFetch(asSuiteMeansIt(client));
  // Some lifetimes are 2 s, so the tests begin a little apart and none waits long for the processor.
  const begin = (id: string, index: number): Promise<unknown> =>
    new Promise((resolve) => setTimeout(resolve, index * 25)).then(() => makeCacheTest(tests.get(id)));
  await Promise.all([...needed].map(begin));
  server.close().closeAllConnections();

  const passes = (id: string): boolean => testResults[id] === true && (tests.get(id)!.depends_on ?? []).every(passes);
  return { required: required.length, failed: required.filter((id) => !passes(id)) };
}
